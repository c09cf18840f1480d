// How the page answers a hand on a slider.

import assert from "node:assert/strict";
import { done, frames } from "../tests/browser/harness/browser.js";
import { wasmMemory } from "../tests/browser/harness/measure.js";
import { result, solveAgain } from "./page.js";
import { median, megabytes, milliseconds, repeat, row, table } from "./report.js";

/** @typedef {import("playwright-core").Page} Page */

const MOVES = 21;
const SLIDER = "#parameters input[type=range]";
const CASES = {
  "oscillating, greedy": "#preset=oscillating",
  "rotating, greedy": "#preset=rotating",
  "rotating, subspace": "#preset=rotating&solver.strategy=subspace",
};

/**
 * Sets a slider to each of these shares of its range in turn, one a frame.
 * @param {Page} page
 * @param {string} selector
 * @param {number[]} places
 * @returns {Promise<number>} The page's clock at the last move.
 */
function slide(page, selector, places) {
  return page.evaluate(
    async ([selector, places]) => {
      const slider = document.querySelector(selector);
      let time;
      for (const [index, place] of places.entries()) {
        if (index > 0) await new Promise(requestAnimationFrame);
        time = performance.now();
        slider.value = Number(slider.min) + place * (slider.max - slider.min);
        slider.dispatchEvent(new Event("input", { bubbles: true }));
      }
      return time;
    },
    [selector, places],
  );
}

/**
 * To and fro over most of a slider, never twice at one place in a row.
 * @param {number} count
 */
const wandering = (count) => Array.from({ length: count }, (_, index) => 0.6 + 0.35 * Math.sin(1 + 0.7 * index));

/** In the page: `globalThis.firstMode()` gives the end of the next frame that draws a current mode. */
function watchGallery() {
  let found;
  globalThis.firstMode = () => new Promise((resolve) => (found = resolve));
  const { drawImage } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.drawImage = function (...rest) {
    if (found && this.canvas.closest("#gallery") && !("outdated" in document.body.dataset)) {
      // A message sent during a frame arrives once the frame is painted.
      const [resolve, channel] = [found, new MessageChannel()];
      channel.port1.onmessage = () => resolve(performance.now());
      channel.port2.postMessage(null);
      found = undefined;
    }
    return drawImage.apply(this, rest);
  };
  document.addEventListener("input", () => (globalThis.drawn = globalThis.firstMode()), true);
}

/**
 * The seconds from each move to its first mode. A move comes while the last may still be solving.
 * @param {Page} page
 */
async function latencies(page) {
  await page.evaluate(watchGallery);
  return repeat(MOVES, async (index) => {
    const start = await slide(page, SLIDER, [wandering(MOVES)[index]]);
    const end = await page.evaluate(() => globalThis.drawn);
    await frames(page, 3);
    return (end - start) / 1e3;
  });
}

/**
 * The seconds of the longest task on the page's main thread during `action`, from Chromium's trace.
 * @param {Page} page
 * @param {() => Promise<unknown>} action
 */
async function longestTask(page, action) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ["__metadata", "disabled-by-default-devtools.timeline"] });
  await frames(page);
  await action();
  await frames(page);
  const events = JSON.parse(await browser.stopTracing()).traceEvents;
  const main = events.filter((event) => event.args?.name === "CrRendererMain");
  const onMain = (event) => main.some(({ pid, tid }) => pid === event.pid && tid === event.tid);
  const tasks = events.filter((event) => event.name === "RunTask" && event.dur && onMain(event));
  assert.ok(tasks.length > 0, "the trace holds no task");
  return tasks.reduce((longest, task) => Math.max(longest, task.dur), 0) / 1e6;
}

/**
 * Wasm memory, and the page's JavaScript heap with its arrays after a collection.
 * @param {Page} page
 */
async function footprint(page) {
  await done(page);
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
  const { page: own, workers } = await wasmMemory(page);
  return [workers, own, usedSize + backingStorageSize].map(megabytes);
}

/** @param {import("./main.js").Bench} bench */
export async function interaction({ visit }) {
  table(
    "Dragging a slider",
    `From a move to the end of the frame that draws the first new mode, over ${MOVES} moves; and the ` +
      "longest main-thread task during 60 moves, one a frame.",
    ["case", "first mode, median", "first mode, worst", "longest task"],
  );
  for (const [name, fragment] of Object.entries(CASES)) {
    await visit(fragment, async (page) => {
      const waits = await latencies(page);
      const task = await longestTask(page, () => slide(page, SLIDER, wandering(60)));
      row(name, milliseconds(median(waits)), milliseconds(Math.max(...waits)), milliseconds(task));
    });
  }

  table("At rank 200", "`rotating` at Pe = 314, greedy.", ["while", "longest task"]);
  await visit("#preset=rotating&Pe=314", async (page) => {
    assert.equal((await result(page)).rank, 200);
    const scroll = async () => {
      await page.evaluate(() => (document.getElementById("gallery").scrollLeft += 1300));
      await frames(page);
    };
    const actions = {
      solving: () => solveAgain(page),
      "dragging the time": () => slide(page, "#time", wandering(40)),
      "dragging the rank": () => slide(page, "#shown-rank", wandering(40)),
      "scrolling the modes": () => repeat(20, scroll),
    };
    for (const [name, action] of Object.entries(actions)) row(name, milliseconds(await longestTask(page, action)));
  });

  table(
    "Five hundred moves",
    "The Péclet slider of `rotating`, one move a frame, with the solve left to finish after every hundred.",
    ["moves", "worker's wasm memory", "page's wasm memory", "JavaScript heap"],
  );
  await visit("#preset=rotating", async (page) => {
    for (let moves = 100; moves <= 500; moves += 100) {
      await slide(page, SLIDER, [...wandering(99), 0.3]);
      row(moves, ...(await footprint(page)));
    }
    const last = await result(page);
    const direct = await visit("#preset=rotating", async (other) => {
      await slide(other, SLIDER, [0.3]);
      await done(other);
      return result(other);
    });
    assert.deepEqual([last.rank, last.sweeps], [direct.rank, direct.sweeps], "the last position did not win");
    console.log("\nThe last position won: rank and sweeps equal those after one move straight to it.");
  });
}
