// Loads the wasm modules and the workers, and says why if one does not arrive.

/**
 * Asks the host why files of this build did not load.
 * @callback Explain
 * @param {string[]} files
 * @returns {Promise<string | undefined>} The cause and its cure, without the last full stop, if it finds one.
 */

/** How the text of a worker that never ran begins. `crates/ui/src/host.rs` looks for it. */
const NOT_LOADED = "its code did not load";

/** @type {Explain} */
let explain;

/** @param {Explain} fromBoot It is in boot.js, which needs it even where this module cannot run. */
export function explainWith(fromBoot) {
  explain = fromBoot;
}

/**
 * Compiles a module while it arrives. Browsers do that only for the media type `application/wasm`,
 * so from a host that gives another, the whole file is read first.
 * @param {Response} response
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compileResponse(response) {
  if (!response.ok) throw new Error(`the host answered with status ${response.status}`);
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * Compiles a module of this build for a worker, or fails with the text for that worker to throw.
 * @param {string} file
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(file) {
  try {
    return await compileResponse(await fetch(new URL(file, import.meta.url)));
  } catch (cause) {
    throw new Error(`${NOT_LOADED}. ${(await explain([file])) ?? cause}`, { cause });
  }
}

/**
 * Starts a worker. If its scripts do not arrive, its `error` event says why, as a browser's does not.
 * @param {string} script
 * @param {string} bindings The script of wasm-bindgen that it imports.
 * @param {string} name
 * @returns {Worker}
 */
export function startWorker(script, bindings, name) {
  const worker = new Worker(new URL(script, import.meta.url), { type: "module", name });
  worker.addEventListener("error", async (event) => {
    // What a running worker throws has a message. Only Safari gives one for a missing import too.
    if (!event.isTrusted || (event.message && !/importing a module/i.test(event.message))) return;
    event.stopImmediatePropagation();
    const advice = await explain([script, bindings]);
    const message = advice ? `${NOT_LOADED}. ${advice}` : event.message;
    worker.dispatchEvent(new ErrorEvent("error", { message }));
  });
  return worker;
}

/**
 * Writes into an element why a file of this build did not load.
 * @param {string} file
 * @param {Element} element
 */
export async function sayWhyMissing(file, element) {
  element.textContent = "";
  const advice = await explain([file]);
  if (advice) element.textContent = `${advice}.`;
}
