// Loads a wasm module, for the page and for its workers.

/**
 * Compiles a module while it arrives. Browsers do that only for the media type `application/wasm`,
 * so from a host that gives another, the whole file is read first.
 * @param {string | URL} url
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}
