// The benchmark. `cargo xtask bench [SECTION]...` builds what it measures, then runs this file.

import { cpus, loadavg } from "node:os";
import { DESKTOP, PATIENCE, done, launch } from "../tests/browser/harness/browser.js";
import { serve } from "../tests/browser/harness/server.js";
import { everyday } from "./everyday.js";
import { interaction } from "./interaction.js";
import { kernels } from "./kernels.js";
import { rankCurve } from "./rank-curve.js";
import { memory, scaling } from "./scaling.js";
import { size } from "./size.js";
import { speed } from "./speed.js";

/**
 * @typedef {object} Bench
 * @property {import("playwright-core").Browser} browser
 * @property {import("../tests/browser/harness/server.js").Site} site
 * @property {<T>(fragment: string, use: (page: import("playwright-core").Page) => Promise<T>) => Promise<T>} visit
 *   Opens a link in a fresh profile, waits for its result, and closes it after `use`.
 */

/** @type {Record<string, (bench: Bench) => Promise<void>>} */
const SECTIONS = { speed, everyday, kernels, scaling, memory, interaction, "rank-curve": rankCurve, size };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section ${unknown}. Choose from: ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}

const [site, browser] = await Promise.all([serve(), launch()]);

/** @type {Bench["visit"]} */
async function visit(fragment, use) {
  const page = await browser.newPage({ viewport: DESKTOP, serviceWorkers: "block" });
  page.setDefaultTimeout(PATIENCE);
  try {
    // Measuring the error would share the processor with what is timed.
    await page.goto(`${site.url}${fragment || "#preset=rotating"}&page.check=0`);
    await done(page);
    return await use(page);
  } finally {
    await page.close();
  }
}

try {
  console.log(`${cpus()[0].model}, ${cpus().length} cores; headless Chromium ${browser.version()}.`);
  if (loadavg()[0] > cpus().length) console.log("This computer is busy, so the times will be too long.");
  for (const name of names) await SECTIONS[name]({ browser, site, visit });
} finally {
  await Promise.all([browser.close(), site.close()]);
}
