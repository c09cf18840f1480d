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
 * The seconds of a second solve, begun once `selector` matches.
 * @param {Page} page
 * @param {string} selector
 */
async function secondSolve(page, selector) {
  await page.waitForSelector(selector);
  const { seconds } = await solveAgain(page);
  assert.equal(await page.locator("[data-curve=done]").count(), 0, "the curve had nothing left to do");
  return seconds;
}

/** @param {import("./main.js").Bench} bench */
export async function rankCurve(bench) {
  table(
    "The rank curve",
    `Medians of ${RUNS} fresh pages. The trend shows once both curves have the middle and both ends of the slider; that and ` +
      "the whole curve are timed from the opening of the link. The solve is the page's second, begun without a " +
      "curve, or while the curve is being computed.",
    ["case", "trend", "whole curve", "solve without the curve", "solve with it"],
  );
  for (const [name, fragment] of Object.entries(CASES)) {
    const visits = await repeat(RUNS, () => firstVisit(bench, fragment));
    const solves = await repeat(RUNS, async () => ({
      without: await bench.visit(fragment, (page) => secondSolve(page, "[data-state=done]")),
      beside: await bench.visit(`${fragment}&rank.error=0.01`, (page) => secondSolve(page, "[data-curve=filling]")),
    }));
    const columns = [
      visits.map(({ trend }) => trend),
      visits.map(({ whole }) => whole),
      solves.map(({ without }) => without),
      solves.map(({ beside }) => beside),
    ];
    row(name, ...columns.map((seconds) => milliseconds(median(seconds))));
  }
}
