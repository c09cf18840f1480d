// Starts the page, or says why it cannot start.

import { compile } from "./compile.js";
import { share } from "./host.js";
import instantiate, { start } from "./pgd-ui.js";

/** A module with one function type, `() -> v128`: valid only where SIMD is. */
const SIMD_PROBE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123);

let crashed = false;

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

/**
 * Gives up after a panic of the page's own code, whose state can no longer be trusted.
 * @param {string} cause
 */
function crash(cause) {
  // Timers and replies that are still to come find the page gone, and panic in turn.
  if (crashed) return;
  crashed = true;
  fail("PGD Lab has stopped", `Reload the page: its address still holds your problem. The cause, a fault of PGD Lab: ${cause}`);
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
    const { href } = /** @type {HTMLLinkElement} */ (document.getElementById("module"));
    const module = await compile(href);
    await instantiate({ module_or_path: module });
    share(module);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    fail("PGD Lab did not load", `Check the connection, then reload the page. The cause: ${cause}`);
    return;
  }
  keepOffline();
  start(crash);
}

boot();
