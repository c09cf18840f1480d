// Starting Chromium, and waiting for the page.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 390, height: 844 };
/** How long a wait may take before it counts as a hang, in milliseconds. */
export const PATIENCE = Number(process.env.PGD_PATIENCE ?? 90_000);

/**
 * The browser that an environment variable names, as `cargo xtask` sets it, or else Debian's.
 * @param {string} variable
 * @param {string} command
 * @returns {string}
 */
export function findBrowser(variable, command) {
  const places = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, command));
  const program = process.env[variable] ?? places.find(existsSync);
  if (!program) throw new Error(`Install ${command}, or set ${variable} to the browser's program.`);
  return program;
}

/** @returns {Promise<import("playwright-core").Browser>} A Chromium that reaches only this computer. */
export function launch() {
  return chromium.launch({
    executablePath: findBrowser("CHROMIUM", "chromium"),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

/**
 * Waits until `<body data-state>` is one of `states`.
 * @param {import("playwright-core").Page | import("playwright-core").Frame} page
 * @param {...string} states
 */
export async function reach(page, ...states) {
  await page.waitForFunction((wanted) => wanted.includes(document.body?.dataset.state), states);
}

/**
 * Waits for the end of the solve, and fails if that is an error.
 * @param {import("playwright-core").Page | import("playwright-core").Frame} page
 * @returns {Promise<{rank: number, seconds: number}>}
 */
export async function done(page) {
  const ended = await page.waitForFunction(() => {
    const data = document.body?.dataset;
    return ["done", "error"].includes(data?.state) && { ...data };
  });
  const { state, rank, seconds } = await ended.jsonValue();
  if (state === "error") {
    const alerts = await page.locator("[role=alert], .notice.error").allInnerTexts();
    throw new Error(`The page reports an error: ${alerts.join(" ")}`);
  }
  return { rank: Number(rank), seconds: Number(seconds) };
}

/**
 * Waits until what has changed so far has had its turn to be drawn.
 * @param {import("playwright-core").Page} page
 * @param {number} count
 */
export async function frames(page, count = 2) {
  await page.evaluate(async (left) => {
    while (left-- > 0) await new Promise(requestAnimationFrame);
  }, count);
}
