// What the Rust side needs to know about the site: where its files are, and how to start a worker.

/** @type {WebAssembly.Module | undefined} */
let compiled;

/**
 * The URL of a file in this build's folder.
 * @param {string} path
 * @returns {string}
 */
export function assetUrl(path) {
  return new URL(path, import.meta.url).href;
}

/**
 * Fetches and compiles the module that the page and its workers share.
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile() {
  const response = await fetch(assetUrl("pgd-ui_bg.wasm"));
  if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
  // Streaming needs the exact media type, which not every host sends.
  compiled =
    response.headers.get("Content-Type") === "application/wasm"
      ? await WebAssembly.compileStreaming(response)
      : await WebAssembly.compile(await response.arrayBuffer());
  return compiled;
}

/**
 * Starts a worker on the page's own compiled module, so that both are always of one build.
 * @param {string} entry The exported function that takes over the worker's messages.
 * @returns {Worker}
 */
export function spawnWorker(entry) {
  const worker = new Worker(assetUrl("worker.js"), { type: "module", name: entry });
  worker.postMessage(compiled);
  return worker;
}
