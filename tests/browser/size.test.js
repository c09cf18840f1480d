import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { browserTest, done } from "./harness/index.js";
import { SIZE_BUDGET, gzippedLoad, wasmMemory } from "./harness/measure.js";
import { ROOT, SITE } from "./harness/server.js";

// These hold for the release build only.

browserTest("the first result loads at most 800 KB gzipped", async ({ open, site }) => {
  // The module that measures the error never arrives, so the result cannot have needed it.
  const page = await open("", { before: (page) => page.context().route(/pgd-jobs|job-worker/, () => {}) });
  await done(page);
  await page.evaluate(() => document.fonts.ready);
  const { files, total } = await gzippedLoad(site);
  assert.match(files[0].name, /\.wasm$/);
  assert.ok(total <= SIZE_BUDGET, `${total} bytes: ${JSON.stringify(files)}`);
});

browserTest("the paper's cases stay under 100 MB of wasm memory", async ({ open }) => {
  for (const preset of ["heat", "oscillating", "rotating"]) {
    const page = await open(`#preset=${preset}`);
    await done(page);
    const memory = await wasmMemory(page);
    assert.ok(memory.workers > 0 && memory.page + memory.workers < 100e6, JSON.stringify(memory));
    await page.close();
  }
});

test("the site names neither the checkout nor cargo's folder", async () => {
  const folders = [ROOT, process.env.CARGO_HOME ?? join(homedir(), ".cargo")];
  const entries = await readdir(SITE, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  assert.ok(files.length > 0);
  for (const file of files) {
    const bytes = await readFile(join(file.parentPath, file.name));
    for (const folder of folders) assert.ok(!bytes.includes(folder), `${file.name} holds ${folder}`);
  }
});
