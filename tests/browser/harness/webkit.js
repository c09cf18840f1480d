// WebKitGTK on a virtual screen. Playwright drives only its own build of WebKit, so this speaks
// the W3C's WebDriver protocol.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { DESKTOP, PATIENCE, findBrowser } from "./browser.js";
import { freePort, until } from "./process.js";

/** The key under which the protocol gives an element's identifier. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
/** The protocol's code for the Enter key. */
export const ENTER = "\uE007";

/**
 * @typedef {object} WebKit
 * @property {(url: string) => Promise<void>} open Loads a page anew.
 * @property {(script: Function, ...args: unknown[]) => Promise<any>} evaluate Runs a function in the page.
 * @property {(script: Function, ...args: unknown[]) => Promise<any>} waitFor Runs it until it returns a truthy value.
 * @property {(selector: string) => Promise<void>} click
 * @property {(selector: string, text: string) => Promise<void>} type Replaces the text of a box, key by key.
 * @property {() => Promise<void>} close
 */

/** @returns {Promise<WebKit>} */
export async function launchWebKit() {
  const screen = spawn(findBrowser("XVFB", "Xvfb"), ["-displayfd", "1", "-screen", "0", "1600x1100x24"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  process.on("exit", () => screen.kill());
  const [display] = await once(screen.stdout, "data");
  const port = await freePort();
  const driver = spawn(findBrowser("WEBKIT_DRIVER", "WebKitWebDriver"), [`--port=${port}`], {
    stdio: "ignore",
    // There is no graphics card to composite with.
    env: { ...process.env, DISPLAY: `:${String(display).trim()}`, GDK_BACKEND: "x11", WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
  });
  process.on("exit", () => driver.kill());
  for (const handle of [screen, screen.stdout, driver]) handle.unref();

  let base = `http://127.0.0.1:${port}`;
  /** @type {(path: string, body?: object, method?: string) => Promise<any>} */
  async function send(path, body, method = body ? "POST" : "GET") {
    const response = await fetch(base + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  await until(() => send("/status").catch(() => false), "WebKit's driver");
  const { sessionId } = await send("/session", { capabilities: { alwaysMatch: { timeouts: { script: PATIENCE, pageLoad: PATIENCE } } } });
  base += `/session/${sessionId}`;
  await send("/window/rect", DESKTOP);

  /** @type {WebKit["evaluate"]} */
  const evaluate = (script, ...args) => send("/execute/sync", { script: `return (${script})(...arguments)`, args });
  /** @param {string} value */
  const element = async (value) => `/element/${(await send("/element", { using: "css selector", value }))[ELEMENT]}`;
  return {
    evaluate,
    waitFor: (script, ...args) => until(() => evaluate(script, ...args), String(script)),
    async open(url) {
      await send("/url", { url: "about:blank" });
      await send("/url", { url });
    },
    click: async (selector) => send(`${await element(selector)}/click`, {}),
    async type(selector, text) {
      await evaluate((selector) => {
        const box = document.querySelector(selector);
        box.closest("details")?.setAttribute("open", "");
        box.focus();
        box.select();
      }, selector);
      await send(`${await element(selector)}/value`, { text });
    },
    close: () => send("", undefined, "DELETE"),
  };
}
