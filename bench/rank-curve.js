// How soon the rank curve shows its trend, and what it costs the solve on screen.

import assert from "node:assert/strict";
import { DESKTOP, PATIENCE } from "../tests/browser/harness/browser.js";
import { solveAgain } from "./page.js";
import { RUNS, median, milliseconds, repeat, row, table } from "./report.js";

/** @typedef {import("playwright-core").Page} Page */

const CASES = {
  "rotating, greedy": "#preset=rotating",
  "rotating, subspace": "#preset=rotating&solver.strategy=subspace",
};

/** Milliseconds between solves: the curve goes on after 250. */
const REST = 350;

/** The summary of a chart on which both curves reach from one end of the Péclet slider to the other. */
const TREND = /at 1 to \d+ at 1000.*at 1 to \d+ at 1000/.source;

/**
 * The seconds from opening a link, with the error measured as usual, to the trend and to the whole curve.
 * @param {import("./main.js").Bench} bench
 * @param {string} fragment
 */
async function firstVisit({ browser, site }, fragment) {
  const page = await browser.newPage({ viewport: DESKTOP, serviceWorkers: "block" });
  page.setDefaultTimeout(PATIENCE);
  /** @param {string} selector @param {string} attribute @param {string} pattern */
  const secondsUntil = async (selector, attribute, pattern) => {
    const matched = await page.waitForFunction(
      ([selector, attribute, pattern]) =>
        new RegExp(pattern).test(document.querySelector(selector)?.getAttribute(attribute) ?? "") && performance.now(),
      [selector, attribute, pattern],
      { polling: 20 },
    );
    return Number(await matched.jsonValue()) / 1e3;
  };
  try {
    await page.goto(site.url + fragment);
    const trend = await secondsUntil("[data-plot=rank-curve] canvas", "aria-label", TREND);
    return { trend, whole: await secondsUntil("#rank-curve-figure", "data-curve", "done") };
  } finally {
    await page.close();
  }
}

/**
 * The median seconds of a solve that interrupts the curve's work, and of one after the curve is whole.
 * @param {Page} page
 */
async function solves(page) {
  const afterRest = async () => {
    await page.waitForTimeout(REST);
    return (await solveAgain(page)).seconds;
  };
  await page.waitForSelector("[data-curve=filling]");
  await repeat(2, () => solveAgain(page));
  // A fast computer may finish the curve before all the runs are made.
  const during = [];
  while (during.length < RUNS) {
    const seconds = await afterRest();
    if (await page.locator("[data-curve=done]").count()) break;
    during.push(seconds);
  }
  assert.ok(during.length > 0, "the curve had nothing left to do");
  await page.waitForSelector("[data-curve=done]");
  return [during, await repeat(RUNS, afterRest)].map(median);
}

/** @param {import("./main.js").Bench} bench */
export async function rankCurve(bench) {
  table(
    "The rank curve",
    `Medians of ${RUNS} fresh pages. The trend shows once both curves have the middle and both ends of the slider; that and ` +
      "the whole curve are timed from the opening of the link. The solves are later ones in one page, begun " +
      "while the curve is being computed, or after.",
    ["case", "trend", "whole curve", "solve during the curve", "solve after it"],
  );
  for (const [name, fragment] of Object.entries(CASES)) {
    const visits = await repeat(RUNS, () => firstVisit(bench, fragment));
    const [during, after] = await bench.visit(`${fragment}&rank.error=0.01`, solves);
    const [trend, whole] = [visits.map(({ trend }) => trend), visits.map(({ whole }) => whole)].map(median);
    row(name, ...[trend, whole, during, after].map(milliseconds));
  }
}
