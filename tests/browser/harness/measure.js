// Measures that both the tests and the benchmark take.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/** The most that may be loaded for the first result, in gzipped bytes. */
export const SIZE_BUDGET = 800_000;

/**
 * The size of each file that a site has sent so far, at gzip's default level, largest first.
 * @param {import("./server.js").Site} site
 * @returns {Promise<{files: {name: string, bytes: number}[], total: number}>}
 */
export async function gzippedLoad(site) {
  const weigh = async (name) => ({ name, bytes: gzipSync(await readFile(join(site.folder, name))).length });
  const files = await Promise.all([...new Set(site.served)].map(weigh));
  files.sort((a, b) => b.bytes - a.bytes);
  return { files, total: files.reduce((sum, file) => sum + file.bytes, 0) };
}

/**
 * The bytes of wasm memory of the page and of its solver's workers. Wasm memory never shrinks, so these
 * are peaks.
 * @param {import("playwright-core").Page} page
 * @returns {Promise<{page: number, workers: number}>}
 */
export async function wasmMemory(page) {
  const glue = await page.evaluate(() => new URL("pgd-ui.js", document.querySelector("script[src]").src).href);
  // Once it has an instance, wasm-bindgen's initialiser returns that instance's exports.
  const read = (scope) => scope.evaluate(async (url) => (await import(url)).initSync().memory.buffer.byteLength, glue);
  const workers = await Promise.all(page.workers().filter((worker) => worker.url().endsWith("/worker.js")).map(read));
  return { page: await read(page), workers: workers.reduce((sum, bytes) => sum + bytes, 0) };
}
