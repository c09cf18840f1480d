// The figures come first: what is in view at each size, presented, embedded and on a phone.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, button, canvas, measured, picture, slide, slider } from "./actions.js";
import { DESKTOP, PHONE, browserTest, done, frames, reach } from "./harness/index.js";

/** @typedef {import("./harness/index.js").Page} Page */

const PROJECTOR = { width: 1280, height: 720 };
const LAPTOP = { width: 1366, height: 768 };
const WARNED = `${SMALL}&Pe=500&solver.max_rank=5`;
const FIRST_MODES = [0, 1, 2].map((index) => `.card[data-index="${index}"]`);
const MAIN_FIGURES = ["#solution-figure", "#residual-plot", "#rank", ...FIRST_MODES];

/**
 * Checks that each part lies whole in the window, with nothing over its middle or its corners.
 * @param {Page} page
 * @param {string[]} selectors
 * @param {string} scene
 */
async function assertInView(page, selectors, scene = "") {
  await frames(page, 4);
  const lost = await page.evaluate((all) => {
    const isSeen = (part) => {
      const { left, top, right, bottom } = part.getBoundingClientRect();
      const points = [[(left + right) / 2, (top + bottom) / 2], [left + 4, top + 8], [right - 4, bottom - 8]];
      const fits = left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
      return fits && points.every(([x, y]) => part.contains(document.elementFromPoint(x, y)));
    };
    return all.filter((selector) => !document.querySelector(selector) || !isSeen(document.querySelector(selector)));
  }, selectors);
  assert.deepEqual(lost, [], `${scene}: ${lost}`);
}

/**
 * The height of the solution's coloured picture, without its axes.
 * @param {Page} page
 */
async function pictureHeight(page) {
  await picture(page, "solution");
  return canvas(page, "solution").evaluate((plot) => {
    const { data } = plot.getContext("2d").getImageData(plot.width >> 1, 0, 1, plot.height);
    const rows = Array.from({ length: plot.height }, (_, row) => [...data.subarray(4 * row, 4 * row + 3)]);
    const coloured = rows.map((colour) => Math.max(...colour) - Math.min(...colour) > 60);
    // The legend's letters above the picture are grey, and so are the axis's under it.
    return coloured.lastIndexOf(true) - coloured.indexOf(true) + 1;
  });
}

/**
 * Opens each preset in turn, at a few modes, and calls `check` with its name.
 * @param {Page} page
 * @param {string} keys
 * @param {(preset: string) => Promise<void>} check
 */
async function withEveryPreset(page, keys, check) {
  await done(page);
  const presets = await page.$$eval("#preset optgroup option", (options) => options.map((option) => option.value));
  assert.ok(presets.includes("rotating") && presets.includes("nafems-t3"));
  for (const preset of presets.filter((name) => !name.startsWith("new"))) {
    await page.evaluate((link) => {
      const arrived = new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
      location.hash = link;
      return arrived;
    }, `#preset=${preset}&mesh.x=8&mesh.t=16&solver.max_rank=2&page.check=0&rank.error=0.1&${keys}`);
    await done(page);
    await check(preset);
  }
}

browserTest("presented, the solution has half the height: under a warning, and while stepping", async ({ open }) => {
  const page = await open(`${WARNED}&present`, { viewport: PROJECTOR });
  await measured(page);
  await assertInView(page, [...MAIN_FIGURES, "#rank-curve-plot", "#cure", ".parameter [type=range]"]);
  assert.ok((await pictureHeight(page)) >= PROJECTOR.height / 2);

  await button(page, "Step by step").click();
  await button(page, "Start over").click();
  for (const rank of [1, 2, 3]) {
    await reach(page, "paused");
    await button(page, "One rank").click();
    await page.waitForSelector(`body[data-rank="${rank}"]`);
  }
  await assertInView(page, [...MAIN_FIGURES, "#step-sweep", "#steps [aria-current]", "#candidate-space-plot", "#candidate-time-plot"]);
  assert.ok((await pictureHeight(page)) >= PROJECTOR.height / 2);
});

browserTest("five pinned runs take nothing from a presented solution", async ({ open }) => {
  const page = await open(`${SMALL}&present&solver.max_rank=3${UNCHECKED}`, { viewport: PROJECTOR });
  await done(page);
  const before = await page.locator("#solution-plot").boundingBox();
  for (const position of [0.1, 0.3, 0.5, 0.7, 0.9]) {
    await slide(slider(page, "Pe"), position);
    await done(page);
    await button(page, "Pin run").click();
  }
  assert.equal(await page.locator("#pins button").count(), 5);
  assert.deepEqual(await page.locator("#solution-plot").boundingBox(), before);
});

browserTest("a presentation brings back the sidebar on request, and keeps the solution large", async ({ open }) => {
  const page = await open(`${SMALL}&present`, { viewport: PROJECTOR });
  await done(page);
  assert.ok(await page.locator("#mesh-panel").isHidden());
  await button(page, "All controls").click();
  await page.waitForURL(/panel=controls/);
  assert.ok(await page.locator("#mesh-panel").isVisible());
  await assertInView(page, [...MAIN_FIGURES, "#rank-curve-plot"]);
  assert.ok((await pictureHeight(page)) >= PROJECTOR.height / 2);
});

browserTest("every preset is presented with the solution's plots over half the height", async ({ open }) => {
  const page = await open(SMALL, { viewport: PROJECTOR });
  await withEveryPreset(page, "present", async (preset) => {
    await assertInView(page, ["#solution-figure", "#residual-plot", "#gallery"], preset);
    const heights = await page.$$eval("#solution-figure .canvas", (plots) => plots.map((plot) => plot.clientHeight));
    // Axes and legend take 65 pixels.
    assert.ok(heights[0] + heights[1] - 65 >= PROJECTOR.height / 2, `${preset}: ${heights}`);
  });
});

for (const [place, viewport, keys, more] of [
  ["at 1366 × 768", LAPTOP, "", ["#intro", "#trace-plot"]],
  ["in a browser's window on that screen", { ...LAPTOP, height: 650 }, "", []],
  ["in an embed", { width: 900, height: 720 }, "embed", ["#full-page"]],
  ["in a narrow embed", { width: 640, height: 720 }, "embed", ["#full-page"]],
  ["in a low embed", { width: 960, height: 540 }, "embed", ["#full-page"]],
]) {
  browserTest(`nothing of any preset is cut off ${place}`, async ({ open }) => {
    const page = await open(SMALL, { viewport });
    await withEveryPreset(page, keys, async (preset) => {
      await assertInView(page, ["#solution-figure", "#residual-plot", "#gallery", "#pause", ...more], preset);
      const spilling = await page.$$eval("html, .figures .figure, .figures .modes, .figures figcaption, #statement", (parts) =>
        parts.filter((part) => part.scrollWidth > part.clientWidth + 8).map((part) => part.id || part.outerHTML.slice(0, 80)),
      );
      assert.deepEqual(spilling, [], preset);
      if (keys) assert.ok(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight), `${preset} scrolls`);
    });
  });
}

browserTest("a phone's first screen has the slider and the solution of every preset", async ({ open }) => {
  const page = await open(SMALL, { viewport: PHONE });
  await withEveryPreset(page, "", async (preset) => {
    const sliders = (await page.locator(".parameter").count()) > 0 ? [".parameter [type=range]"] : [];
    await assertInView(page, [...sliders, "#rank", "#solution-plot", "#time-value"], preset);
  });
});

browserTest("on a phone the slider and the rank curve fit one screen, and nothing covers a read-out", async ({ open }) => {
  const page = await open(WARNED, { viewport: PHONE, hasTouch: true });
  await measured(page);
  await button(page, "Copy link").tap();
  await page.getByText("Link copied").waitFor();
  await assertInView(page, ["#rank", "#error", "#time-value", "#solution-figure"]);
  await slider(page, "Pe").evaluate((input) => input.scrollIntoView());
  await assertInView(page, ["#rank-curve-figure"]);
  for (const readout of ["#shown-rank-value", "#residual-value", "#trace-hint"]) {
    await page.locator(readout).evaluate((element) => element.scrollIntoView({ block: "end" }));
    await page.evaluate(() => scrollBy(0, 16));
    await assertInView(page, [readout]);
  }
});

browserTest("a plot's read-out lies over the header that the plot has scrolled under", async ({ open }) => {
  const page = await open(`${SMALL}&panel=bound`, { viewport: LAPTOP });
  await done(page);
  await picture(page, "solution");
  await canvas(page, "solution").evaluate((plot) => scrollBy(0, plot.getBoundingClientRect().top + 20));
  await page.mouse.move((await canvas(page, "solution").boundingBox()).x + 150, 60);
  const readout = page.locator('[data-plot="solution"][data-reading] .plot-readout');
  await readout.evaluate((box) => (box.style.pointerEvents = "auto"));
  assert.ok((await readout.boundingBox()).y < 40);
  await assertInView(page, ['[data-plot="solution"] .plot-readout']);
});

browserTest("whichever figures are hidden, the others fill the room", async ({ open }) => {
  const page = await open(SMALL, { viewport: DESKTOP });
  await done(page);
  const shares = await page.evaluate(() => {
    const figures = ["solution", "trace", "residual", "rank-curve", "modes"].map((name) => document.getElementById(`${name}-figure`));
    const area = (part) => part.offsetWidth * part.offsetHeight;
    return Array.from({ length: 2 ** figures.length - 1 }, (_, hidden) => {
      figures.forEach((figure, index) => (figure.style.display = (hidden >> index) & 1 ? "none" : ""));
      return figures.reduce((sum, figure) => sum + area(figure), 0) / area(document.querySelector(".figures"));
    });
  });
  assert.ok(shares.every((share) => share > 0.9 && share <= 1), `${shares}`);
});
