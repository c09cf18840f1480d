// What a first visit loads.

import { SIZE_BUDGET, gzippedLoad } from "../tests/browser/harness/measure.js";
import { row, table } from "./report.js";

/** @param {number} bytes */
const kilobytes = (bytes) => `${(bytes / 1e3).toFixed(1)} KB`;

/** @param {import("./main.js").Bench} bench */
export async function size({ site, visit }) {
  site.served.length = 0;
  await visit("", (page) => page.evaluate(async () => void (await document.fonts.ready)));
  const { files, total } = await gzippedLoad(site);
  table(
    "Loaded for the first result",
    `Gzipped at the default level, with 1 KB = 1,000 bytes. A test holds the sum to ${SIZE_BUDGET / 1e3} KB.`,
    ["kind of file", "files", "size"],
  );
  const kind = ({ name }) => name.split(".").at(-1);
  for (const ending of new Set(files.map(kind))) {
    const group = files.filter((file) => kind(file) === ending);
    row(ending, group.length, kilobytes(group.reduce((sum, file) => sum + file.bytes, 0)));
  }
  row("all", files.length, kilobytes(total));
}
