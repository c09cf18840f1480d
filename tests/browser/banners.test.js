// Banners can be closed, and never move the figures.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, button, enter, measured, slide, slider } from "./actions.js";
import { PHONE, browserTest, done, reach } from "./harness/index.js";

/** @typedef {import("./harness/index.js").Page} Page */

/**
 * Where the plots are on the page.
 * @param {Page} page
 */
const places = (page) =>
  page.$$eval("#solution-plot, #residual-plot, #gallery", (plots) =>
    plots.map((plot) => {
      const { x, y, width, height } = plot.getBoundingClientRect();
      return [x, y + scrollY, width, height].map(Math.round);
    }),
  );

/** @param {Page} page */
const banners = (page) => page.locator("#notices .notice:visible");

for (const [place, keys, viewport] of [
  ["at 1366 × 768", "", { width: 1366, height: 768 }],
  ["on a tablet", "", { width: 820, height: 1180 }],
  ["when presenting", "&present", { width: 1280, height: 720 }],
  ["in an embed", "&embed", { width: 640, height: 720 }],
  ["on a phone", "", PHONE],
]) {
  browserTest(`banners come, unfold and close without moving a figure ${place}`, async ({ open }) => {
    const page = await open(`${SMALL}${UNCHECKED}&Pe=1&solver.max_rank=60${keys}`, { viewport });
    await done(page);
    assert.equal(await banners(page).count(), 0);
    const before = await places(page);

    await slide(slider(page, "Pe"), 3);
    await page.locator("#cap").waitFor();
    assert.deepEqual(await places(page), before);
    const banner = await banners(page).boundingBox();
    for (const part of ["#solution-figure", "#score"]) {
      const { x, y, height } = await page.locator(part).boundingBox();
      assert.ok(banner.y + banner.height <= y || banner.y >= y + height || banner.x + banner.width <= x, `it covers ${part}`);
    }

    await button(page, "1 more").click();
    assert.equal(await banners(page).count(), 2);
    assert.ok(await page.$$eval("#notices p", (texts) => texts.every((text) => text.scrollHeight <= text.clientHeight + 1)));
    assert.deepEqual(await places(page), before);
    await button(page, "less").click();

    await button(page, "Close the message").click();
    assert.match(await banners(page).innerText(), /Péclet/);
    await button(page, "Close the message").click();
    assert.equal(await banners(page).count(), 0);
    assert.deepEqual(await places(page), before);
  });
}

browserTest("closed advice stays closed under a slider, until the error is clicked or a problem opened", async ({ open }) => {
  const link = `${SMALL}&Pe=500&solver.max_rank=5`;
  const page = await open(link);
  const error = await measured(page);
  await button(page, "Close the message").click();
  await slide(slider(page, "Pe"), 2.9);
  assert.notEqual(await measured(page), error);
  assert.ok(await page.locator("#cure").isHidden());
  await page.click("#error");
  assert.ok(await page.locator("#cure").isVisible());

  await button(page, "Close the message").click();
  await page.evaluate((hash) => (location.hash = hash), `${link}&time=0.5`);
  await page.locator("#cure").waitFor();
});

browserTest("a fault moves no figure and can be closed, but the next one shows again", async ({ open }) => {
  const page = await open(`${SMALL}${UNCHECKED}&Pe=1`);
  await done(page);
  const before = await places(page);
  for (const formula of ["1 +", "2 +"]) {
    await enter(page, "equation.diffusion", formula);
    await reach(page, "error");
    await page.locator("#fault").waitFor();
    assert.deepEqual(await places(page), before);
    await button(page, "Close the message").click();
    assert.ok(await page.locator("#fault").isHidden());
  }
});
