// What a user does on the solver's page, and what they see there.

import assert from "node:assert/strict";
import { done, frames } from "./harness/index.js";

/** The rotating Gaussian on a mesh small enough to solve in an instant. */
export const SMALL = "#preset=rotating&mesh.x=12&mesh.y=12&mesh.t=64";

/** For a link: no worker but the solver's starts by itself, and the data's warnings all show. */
export const UNCHECKED = "&page.check=0";

/** The canvas of the plot with this name. */
export const canvas = (page, name) => page.locator(`[data-plot="${name}"] > canvas`).first();

/** The text box of the field with this key. */
export const box = (page, key) => page.locator(`[data-formula="${key}"], [data-slider="${key}"], [data-number="${key}"]`).locator("> .entry");

/** The list of conditions of a side, or of the shape's `edge`. */
export const side = (page, name) => page.locator(`[data-side="${name}"]`);

/** A button, by its whole name. */
export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** One of the attributes `data-…` of the body. */
export const data = (page, name) => page.locator("body").getAttribute(`data-${name}`);

/**
 * Waits until the error is measured, and returns it.
 * @param {import("playwright-core").Page} page
 * @returns {Promise<number>}
 */
export async function measured(page) {
  return Number(await (await page.waitForFunction(() => document.body.dataset.error)).jsonValue());
}

/** @type {(page: import("playwright-core").Page, expected: number, tolerance: number) => Promise<void>} Checks u at the probe. */
export async function assertProbe(page, expected, tolerance) {
  await done(page);
  const value = Number(/now (.*)\.$/.exec(await page.locator("#trace-hint").innerText())[1]);
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected}`);
}

/** Types into a field, opening its panel first, and presses Enter. */
export async function enter(page, key, text) {
  const input = box(page, key);
  await input.evaluate((element) => element.closest("details")?.setAttribute("open", ""));
  await input.fill(text);
  await input.press("Enter");
}

/** Moves a slider to a position of its own scale: the decimal logarithm, if it is logarithmic. */
export async function slide(slider, position) {
  await slider.evaluate((input, value) => {
    input.value = value;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }, position);
}

/** The slider of a parameter. */
export const slider = (page, name) => page.getByRole("slider", { name, exact: true });

/** Waits until the text summary of a plot matches, and returns it. */
export async function summary(page, name, pattern) {
  const plot = canvas(page, name);
  await plot.scrollIntoViewIfNeeded();
  const matched = await page.waitForFunction(
    ([element, source]) => new RegExp(source).test(element.ariaLabel) && element.ariaLabel,
    [await plot.elementHandle(), pattern.source],
  );
  return matched.jsonValue();
}

/** The pixels of a plot, once they have stopped changing. */
export async function picture(page, name) {
  const plot = canvas(page, name);
  await plot.scrollIntoViewIfNeeded();
  for (let before; ; ) {
    await frames(page, 6);
    const now = await plot.evaluate((element) => element.toDataURL());
    if (now === before) return now;
    before = now;
  }
}

/** Waits until the address bar no longer holds `url`, and returns what it holds. */
export async function nextAddress(page, url) {
  await page.waitForFunction((old) => location.href !== old, url);
  return page.evaluate(() => location.href);
}

/** For `before`: keeps the page's workers in `window.workers`, each with its `entry`. */
export function keepWorkers(page) {
  return page.addInitScript(() => {
    window.workers = [];
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.entry = args[1].name;
        window.workers.push(this);
      }
    };
  });
}
