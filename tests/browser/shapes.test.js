// Outside a shape, every plot is blank and has no value.

import assert from "node:assert/strict";
import { canvas, picture, summary } from "./actions.js";
import { browserTest, done, download } from "./harness/index.js";

/** @typedef {import("playwright-core").Page} Page */

/** A plate between 300 and 400 with a hole in the middle, so that a zero from the hole would show. */
const HOLE =
  "#preset=rank-one&mesh.x=16&mesh.y=16&mesh.t=32&equation.exact=&domain.inside=(x-0.5)^2%2B(y-0.5)^2>0.09" +
  "&equation.initial=400&equation.diffusion=0.1&boundary.edge.flux=300-u" +
  ["left", "right", "bottom", "top"].map((name) => `&boundary.${name}.flux=0`).join("");

/**
 * The opacity of an image at its centre, and near its corner.
 * @param {Page} page
 * @param {string} url
 * @returns {Promise<number[]>}
 */
function opacities(page, url) {
  return page.evaluate(async (source) => {
    const image = Object.assign(new Image(), { src: source });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    return [0.5, 0.1].map((share) => context.getImageData(share * image.width, share * image.height, 1, 1).data[3]);
  }, url);
}

/** @type {(page: Page, name: string) => Promise<string>} The field's image in a plot's SVG file. */
async function exported(page, name) {
  await canvas(page, name).hover();
  const save = page.locator(`[data-plot="${name}"]`).getByRole("button", { name: /SVG/ });
  const { bytes } = await download(page, () => save.click());
  return /data:image\/png[^']*/.exec(`${bytes}`)[0];
}

browserTest("the hole is blank in the solution, the modes and the difference", async ({ open }) => {
  const page = await open(`${HOLE}&panel=accuracy`);
  await done(page);
  await summary(page, "solution", /Values from 3\d\d to [34]\d\d/);
  assert.match(await page.locator("#trace-hint").innerText(), /now [34]\d\d/);
  assert.deepEqual(await opacities(page, await exported(page, "solution")), [0, 255]);
  assert.equal((await opacities(page, await picture(page, "space-mode")))[0], 0);

  await page.locator(".card").first().click();
  assert.deepEqual(await opacities(page, await exported(page, "mode-space")), [0, 255]);
  await page.keyboard.press("Escape");

  await page.click('[data-report="time-stepping"] [data-action="run"]');
  await page.waitForSelector('[data-report="time-stepping"][data-job="done"]');
  assert.deepEqual(await opacities(page, await exported(page, "difference")), [0, 255]);
});

browserTest("a read-out and a probe in the hole say so", async ({ open }) => {
  const page = await open(HOLE);
  await done(page);
  await summary(page, "solution", /Values/);
  await canvas(page, "solution").press("ArrowRight");
  await page.locator('[data-plot="solution"]').getByText("outside the shape").first().waitFor();
  await page.keyboard.press("Enter");
  await summary(page, "trace", /Outside the shape/);
});

browserTest("the hole is blank in a study's modes", async ({ open }) => {
  const page = await open(`${HOLE}&view=studies&study=methods&solver.max_rank=4`);
  await page.waitForSelector('[data-report="methods"][data-job="done"]');
  await summary(page, "mode", /Values/);
  assert.equal((await opacities(page, await picture(page, "mode")))[0], 0);
});
