// What the Rust side needs to know about the site: where its files are, and how to start a worker.

/** @type {WebAssembly.Module | undefined} */
let shared;

/**
 * The URL of a file in this build's folder.
 * @param {string} path
 * @returns {string}
 */
export function assetUrl(path) {
  return new URL(path, import.meta.url).href;
}

/**
 * Keeps the page's compiled module for its workers.
 * @param {WebAssembly.Module} module
 */
export function share(module) {
  shared = module;
}

/**
 * Starts a worker of the page's own build.
 * @param {string} entry The exported function that takes over the worker's messages.
 * @returns {Worker}
 */
export function spawnWorker(entry) {
  const inPage = shared && WebAssembly.Module.exports(shared).some(({ name }) => name === entry);
  const worker = new Worker(assetUrl(inPage ? "worker.js" : "job-worker.js"), { type: "module", name: entry });
  if (inPage) worker.postMessage(shared);
  return worker;
}
