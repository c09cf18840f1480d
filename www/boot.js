// Starts the page, or says why it cannot start.

import { share } from "./host.js";
import { unpack } from "./lzma.js";
import instantiate, { start } from "./pgd-ui.js";

/** A module with one function type, `() -> v128`: valid only where SIMD is. */
const SIMD_PROBE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123);

/**
 * Replaces the page with a message.
 * @param {string} title
 * @param {string} advice
 */
function fail(title, advice) {
  const main = document.createElement("main");
  main.style.cssText = "display: block; max-width: 36rem; margin: 15vh auto; padding: 1rem";
  const alert = main.appendChild(document.createElement("div"));
  alert.setAttribute("role", "alert");
  alert.appendChild(document.createElement("h1")).textContent = title;
  alert.appendChild(document.createElement("p")).textContent = advice;
  document.body.replaceChildren(main);
  document.body.dataset.state = "error";
}

/** Stores the site for use offline, once the first result no longer needs the network. */
function keepOffline() {
  const observer = new MutationObserver(() => {
    if (["loading", "solving"].includes(document.body.dataset.state ?? "")) return;
    observer.disconnect();
    // Private windows, plain http and sandboxed frames refuse. The page then works online only.
    Promise.resolve()
      .then(() => navigator.serviceWorker.register("service-worker.js"))
      .catch(() => {});
  });
  observer.observe(document.body, { attributeFilter: ["data-state"] });
}

/** @returns {Promise<WebAssembly.Module>} The module, which a release build stores packed. */
async function compile() {
  const { href } = /** @type {HTMLLinkElement} */ (document.getElementById("module"));
  const response = await fetch(href);
  if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
  const file = await response.arrayBuffer();
  return WebAssembly.compile(href.endsWith(".lzma") ? unpack(file) : file);
}

async function boot() {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(SIMD_PROBE)) {
    fail(
      "This browser cannot run PGD Lab",
      "The solver needs WebAssembly SIMD, which this browser lacks or has switched off. " +
        "Open this link in a current version of Firefox, Chrome, Edge or Safari.",
    );
    return;
  }
  try {
    const module = await compile();
    await instantiate({ module_or_path: module });
    share(module);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    fail("PGD Lab did not load", `Check the connection, then reload the page. The cause: ${cause}`);
    return;
  }
  keepOffline();
  start();
}

boot();
