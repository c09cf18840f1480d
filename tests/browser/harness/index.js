// What a browser test imports.

import assert from "node:assert/strict";
import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, test } from "node:test";
import { DESKTOP, PATIENCE, frames, launch } from "./browser.js";
import { ROOT, serve } from "./server.js";

export { DESKTOP, PHONE, done, frames, reach } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */

/**
 * @typedef {object} Lab
 * @property {import("./server.js").Site} site This test's own server.
 * @property {(link?: string, options?: import("playwright-core").BrowserContextOptions &
 *   {before?: (page: Page) => unknown}) => Promise<Page>} open Opens a fragment or a whole URL in a
 *   fresh profile. `before` runs ahead of the navigation.
 * @property {(pattern: RegExp) => void} allow Accepts the errors that this test provokes.
 */

/** @type {ReturnType<typeof launch> | undefined} */
let browser;
after(async () => (await browser)?.close());

/**
 * A test that also fails on an uncaught error, a console error or a request to another host. If it
 * fails, its pages are pictured in target/screenshots.
 * @param {string} name
 * @param {(lab: Lab) => Promise<void>} body
 */
export function browserTest(name, body) {
  test(name, { timeout: 4 * PATIENCE }, async () => {
    const site = await serve();
    const [contexts, faults, allowed] = [[], [], []];

    /** @type {Lab["open"]} */
    async function open(link = "", { before, ...options } = {}) {
      const context = await (await (browser ??= launch())).newContext({
        viewport: DESKTOP,
        serviceWorkers: "block",
        permissions: ["clipboard-read", "clipboard-write"],
        ...options,
      });
      contexts.push(context);
      context.setDefaultTimeout(PATIENCE);
      context.on("weberror", (event) => faults.push(`uncaught: ${event.error().stack}`));
      context.on("console", (message) => {
        if (message.type() === "error") faults.push(`console: ${message.text()} ${message.location().url}`);
      });
      context.on("request", (request) => {
        const url = request.url();
        if (/^(http|ws)/.test(url) && !url.startsWith(site.url)) faults.push(`outside the site: ${url}`);
      });
      const page = await context.newPage();
      await before?.(page);
      await page.goto(new URL(link, site.url).href);
      return page;
    }

    const unexpected = () => faults.filter((fault) => !allowed.some((pattern) => pattern.test(fault)));
    try {
      await body({ site, open, allow: (pattern) => allowed.push(pattern) });
      assert.deepEqual(unexpected(), []);
    } catch (error) {
      for (const fault of unexpected()) console.error(fault);
      for (const [index, page] of contexts.flatMap((context) => context.pages()).entries()) {
        await screenshot(page, `failed ${name} ${index}`, { timeout: 5000 }).catch(() => {});
      }
      throw error;
    } finally {
      await Promise.all(contexts.map((context) => context.close()));
      await site.close();
    }
  });
}

/**
 * Saves a picture of the page in target/screenshots.
 * @param {Page} page
 * @param {string} name
 * @param {import("playwright-core").PageScreenshotOptions} options
 * @returns {Promise<string>} The file.
 */
export async function screenshot(page, name, options = {}) {
  const folder = join(ROOT, "target", "screenshots");
  await mkdir(folder, { recursive: true });
  const path = join(folder, `${name.replace(/\W+/g, "-")}.png`);
  await Promise.race([frames(page), new Promise((resolve) => setTimeout(resolve, 2000).unref())]);
  await page.screenshot({ path, ...options });
  return path;
}

/**
 * The file that `action` makes the page download.
 * @param {Page} page
 * @param {() => Promise<unknown>} action
 * @returns {Promise<{name: string, bytes: Buffer}>}
 */
export async function download(page, action) {
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}
