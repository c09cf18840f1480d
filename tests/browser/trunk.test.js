// Trunk, run from the root as by someone who edits the page. `cargo xtask browser trunk` installs it.

import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { SMALL, measured } from "./actions.js";
import { browserTest } from "./harness/index.js";
import { freePort, until } from "./harness/process.js";
import { ROOT } from "./harness/server.js";

browserTest("`trunk build` gives a page that solves and measures", async ({ open, site }) => {
  await promisify(execFile)("trunk", ["build"], { cwd: ROOT });
  site.folder = join(ROOT, "target", "site");
  assert.ok((await measured(await open(SMALL, { serviceWorkers: "allow" }))) > 0);
});

browserTest("`trunk serve` gives such a page, and reloads it after an edit", async ({ open, allow }) => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/`;
  allow(new RegExp(`^outside the site: (http|ws)://127.0.0.1:${port}/`));
  const trunk = spawn("trunk", ["serve", "--port", String(port)], { cwd: ROOT, stdio: ["ignore", "ignore", "inherit"] });
  const ended = once(trunk, "exit");
  try {
    await until(() => fetch(url).then(({ ok }) => ok, () => false), "trunk's server");
    const page = await open(url + SMALL, { serviceWorkers: "allow" });
    assert.ok((await measured(page)) > 0);

    // The edit leaves the file as it was.
    const file = join(ROOT, "markup", "header.html");
    await Promise.all([page.waitForEvent("load"), writeFile(file, await readFile(file), { flag: "r+" })]);
    assert.ok((await measured(page)) > 0);
    await page.close();
  } finally {
    trunk.kill();
    await ended;
  }
});
