// A closer look: any plot maximised, and colours that keep their meaning over time.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, canvas, picture, slide, slider, summary } from "./actions.js";
import { PHONE, browserTest, done, download, frames } from "./harness/index.js";

/** @typedef {import("./harness/index.js").Page} Page */

const QUICK = `${SMALL}&Pe=5`;

/**
 * @param {Page} page
 * @param {string} name
 */
const maximise = (page, name) => page.locator(`[data-plot="${name}"] .maximise`).click();

/**
 * Maximises each plot in `place` and puts it back. Returns how many there were.
 * @param {Page} page
 * @param {string} place
 */
async function maximiseEach(page, place) {
  const plots = await page.locator(`${place} div.plot:visible`).elementHandles();
  const window = page.viewportSize();
  for (const plot of plots) {
    const [name, before] = [await plot.getAttribute("data-plot"), await plot.boundingBox()];
    const toggle = await plot.$(".maximise");
    await toggle.click();
    await page.waitForFunction((root) => Math.abs(root.firstChild.width - root.clientWidth) <= 1, plot);
    const { x, y, width, height } = await plot.boundingBox();
    assert.ok(width > 0.7 * window.width && height > 0.7 * window.height, `${name} is ${width} × ${height}`);
    assert.ok(x + width <= window.width && y + height <= window.height, name);
    await toggle.click();
    const after = await plot.boundingBox();
    assert.deepEqual([after.width, after.height], [before.width, before.height], name);
  }
  return plots.length;
}

browserTest("every plot can be maximised: in the view, the panels, the sidebar, a dialog and a study", async ({ open }) => {
  const page = await open(`${QUICK}&panel=error,bound,accuracy`);
  await done(page);
  await page.click('[data-report="time-stepping"] [data-action="run"]');
  await page.waitForSelector('[data-report="time-stepping"][data-job="done"]');
  assert.ok((await maximiseEach(page, ".page")) >= 11);
  await page.locator(".card").first().click();
  assert.equal(await maximiseEach(page, "#mode-dialog"), 2);
  await maximise(page, "mode-time");
  await page.keyboard.press("Escape");
  assert.ok(await canvas(page, "mode-space").isVisible());

  const study = await open("#preset=heat&mesh.x=8&mesh.y=8&mesh.t=32&view=studies&study=methods", { viewport: PHONE });
  await study.waitForSelector('[data-report="methods"][data-job="done"]');
  assert.ok((await maximiseEach(study, "#studies")) > 0);
});

browserTest("a maximised plot follows the slider, and Escape puts it back before it ends a presentation", async ({ open }) => {
  const page = await open(`${QUICK}${UNCHECKED}&present`);
  await done(page);
  await maximise(page, "residual");
  const before = await picture(page, "residual");
  assert.ok(await page.locator("#pause").isHidden());
  const close = page.locator("[data-maximised] .maximise");
  const corner = await close.boundingBox();
  await canvas(page, "residual").hover();
  await page.waitForSelector('[data-plot="residual"][data-reading]');
  assert.deepEqual(await close.boundingBox(), corner);
  await slider(page, "Pe").click();
  await done(page);
  assert.notEqual(await picture(page, "residual"), before);
  await page.keyboard.press("Escape");
  assert.ok(await page.locator("#pause").isVisible());
  assert.match(await page.locator(":focus").getAttribute("aria-label"), /^Maximise: Residual/);
  assert.equal(await page.locator("#present").getAttribute("aria-pressed"), "true");
});

browserTest("a maximised figure that is hidden gives the page back", async ({ open }) => {
  const page = await open(`${QUICK}${UNCHECKED}&rank=2`);
  await done(page);
  await maximise(page, "counterpart");
  await page.evaluate((link) => (location.hash = link), QUICK + UNCHECKED);
  await page.locator("#pause").waitFor();

  await maximise(page, "solution");
  await page.getByRole("button", { name: "Studies" }).click();
  await page.locator("#study-list").waitFor();
});

/**
 * The numbers on the solution's plot at each of these times: the axes' and the colour bar's.
 * @param {Page} page
 * @param {number[]} times
 */
async function scales(page, times) {
  const seen = new Set();
  for (const time of times) {
    await slide(slider(page, "Time"), time);
    await frames(page);
    await canvas(page, "solution").hover();
    const { bytes } = await download(page, () => page.click('[data-plot="solution"] [data-format="svg"]'));
    const labels = [...bytes.toString().matchAll(/<text.*?<\/text>/gs)].map(([text]) => text.replace(/<.*?>/gs, "").trim());
    seen.add(labels.filter((label) => /^−?\d/.test(label)).join(" "));
  }
  return seen;
}

browserTest("a locked colour scale is the same at all times, and is kept in the link", async ({ open }) => {
  // A pulse too short for the sampled times to meet its peak.
  const pulse = "#preset=rotating&mesh.x=8&mesh.y=8&mesh.t=2000&equation.source=1e4*exp(-((t-0.5017)/0.001)^2)&equation.reaction=1000&solver.strategy=subspace";
  for (const link of [QUICK, pulse]) {
    const page = await open(link + UNCHECKED);
    await done(page);
    await summary(page, "solution", /Solution/);
    const times = [0, 0.1, 0.502, 1];
    assert.ok((await scales(page, times)).size > 1);
    await page.getByLabel("lock scale").check();
    const locked = await scales(page, times);
    assert.equal(locked.size, 1, [...locked].join("\n"));

    await page.waitForURL(/page\.colours=locked/);
    const copy = await open(page.url());
    await done(copy);
    assert.deepEqual(await scales(copy, [0.7]), locked);
  }
});
