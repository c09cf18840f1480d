// The rank needed for one error, plotted against the slider that is dragged.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, canvas, enter, keepWorkers, slide, slider, summary } from "./actions.js";
import { browserTest, done, download, frames } from "./harness/index.js";

/** @typedef {import("playwright-core").Page} Page */

const CAPPED = `${SMALL}&solver.max_rank=30`;

/**
 * Waits until the curve is complete, and returns the line above it.
 * @param {Page} page
 */
async function finished(page) {
  await page.waitForSelector("#rank-curve-figure[data-curve=done]");
  return hint(page);
}

/** @param {Page} page */
const hint = async (page) => (await page.locator("#rank-curve-hint").textContent()) ?? "";

/**
 * How many workers have been started for a curve.
 * @param {Page} page
 */
const started = (page) => page.evaluate(() => window.workers.filter(({ entry }) => entry === "run_background").length);

browserTest("the default page shows the rank growing with Pe before any drag", async ({ open }) => {
  const page = await open();
  await summary(page, "rank-curve", /^Rank for 1% error\. rank against Pe\. greedy goes from 9 at 1 to \d{2,} at 1000(, staying between 9 and 200)?; \d+ of its runs capped or unfinished\. best possible goes from 6 at 1 to 18 at 1000/);
  await finished(page);
  await summary(page, "rank-curve", /to 200 at 1000; \d+ of its runs hit the rank cap/);
});

browserTest("the marker reads the rank study's values, and moving it starts nothing again", async ({ open }) => {
  const study = await open(`${CAPPED}&view=studies&study=rank&study.points=13&study.accuracy=0.01&study.strategy=greedy`);
  await study.waitForSelector("#studies [data-job=done]");
  const { bytes } = await download(study, () => study.locator("#studies [data-job=done] [data-action=json]").click());
  const [greedy, best] = JSON.parse(bytes.toString()).figures[0].series.map((series) => series.points);
  assert.equal(greedy.length, 13);
  assert.ok(!greedy[0].capped && greedy[12].capped);

  const page = await open(CAPPED, { before: keepWorkers });
  await finished(page);
  for (const [index, { x, y, capped }] of greedy.entries()) {
    await enter(page, "parameters.Pe.value", String(x));
    assert.equal((await hint(page)).split(": ")[1], `greedy ${capped ? "over" : "="} ${y}, best possible = ${best[index].y}.`);
  }
  await slide(slider(page, "Pe"), Math.log10(2));
  assert.match(await hint(page), /^At Pe = 2: greedy ≈ \d+, best possible ≈ \d+\.$/);
  await done(page);
  assert.equal(await started(page), 1);
});

browserTest("the curve turns to the slider that is dragged, and the link keeps that and the error", async ({ open }) => {
  const page = await open("#preset=moving-source&mesh.x=64&mesh.t=64&solver.strategy=subspace", { before: keepWorkers });
  const coarse = await finished(page);
  assert.match(coarse, /^At speed = 0.6: subspace/);
  await page.selectOption("#rank-curve-error", "0.1%");
  assert.equal(await hint(page), "Computing…", "the old ranks pass for the new");
  const rank = (words) => Number(/best possible . (\d+)/.exec(words)[1]);
  assert.ok(rank(await finished(page)) > rank(coarse));
  await page.selectOption("#rank-curve-error", "1%");
  assert.equal(await hint(page), coarse);
  assert.equal(await started(page), 2);

  await page.selectOption("#rank-curve-error", "10%");
  await slide(slider(page, "width"), 0.1);
  const turned = await finished(page);
  assert.match(turned, /^At width = 0.1: /);
  await page.waitForURL(/rank\.against=width&rank\.error=0\.1/);
  const other = await open(page.url());
  assert.equal(await finished(other), turned);
  await summary(other, "rank-curve", /^Rank for 10% error\. rank against width/);

  const odd = await open(`${SMALL}&rank.error=0.03`);
  await finished(odd);
  assert.equal(await odd.locator("#rank-curve-error option:checked").textContent(), "3%");
});

browserTest("the curve takes no turn while the solve on screen runs", async ({ open }) => {
  const before = (page) =>
    page.addInitScript(() => {
      window.turns = [];
      window.Worker = class extends Worker {
        constructor(url, options) {
          super(url, options);
          if (options.name !== "run_background") return;
          this.postMessage = (message) => {
            if (message === null) window.turns.push(document.body.dataset.state);
            super.postMessage(message);
          };
        }
      };
    });
  const page = await open(`#preset=rotating${UNCHECKED}&rank.error=0.01`, { before });
  await page.waitForSelector("[data-curve=filling]");
  await slide(slider(page, "Pe"), 2);
  const count = await page.evaluate(() => window.turns.length);
  await done(page);
  await page.waitForFunction((old) => window.turns.length > old + 3, count);
  assert.deepEqual([...new Set(await page.evaluate(() => window.turns))], ["done"]);
});

browserTest("refused values, too large a mesh and a dead worker are said", async ({ open }) => {
  const page = await open(`${CAPPED}&Pe=10&equation.diffusion=(50-Pe)/100`, { before: keepWorkers });
  assert.match(await finished(page), /^At Pe = 10: greedy = .* No rank at 6 values from 56.2 to 1000\. At Pe = 1000: .*diffusion/);
  await slide(slider(page, "Pe"), 2);
  await page.waitForSelector("body[data-state=error]");
  await summary(page, "rank-curve", /greedy goes from \d+ at 1 to \d+ at 31.6/);

  const large = await open("#preset=moving-source&mesh.x=8&mesh.t=131072&solver.max_rank=1&page.check=0&rank.against=speed");
  assert.match(await finished(large), /^The mesh is too large/);

  const dying = await open("#preset=rotating", { before: keepWorkers });
  await dying.waitForSelector("[data-curve=filling]");
  await dying.evaluate(() => window.workers.find(({ entry }) => entry === "run_background").dispatchEvent(new Event("error")));
  assert.match(await finished(dying), /stopped unexpectedly/);
});

browserTest("a click on the curve moves the slider there", async ({ open }) => {
  const page = await open(`${CAPPED}&Pe=1`);
  await finished(page);
  await frames(page);
  const { width, height } = await canvas(page, "rank-curve").boundingBox();
  await canvas(page, "rank-curve").click({ position: { x: 0.85 * width, y: 0.6 * height } });
  assert.ok(Number(await slider(page, "Pe").getAttribute("aria-valuetext")) > 100);
});

browserTest("there is no curve without a slider, or where the link wants nothing computed unasked", async ({ open }) => {
  const plain = await open("#preset=heat&mesh.x=8&mesh.t=16");
  await done(plain);
  assert.ok(await plain.locator("#rank-curve-figure").isHidden());
  const page = await open(SMALL + UNCHECKED);
  await done(page);
  await slide(slider(page, "Pe"), 1);
  await done(page);
  assert.ok(await page.locator("#rank-curve-figure").isHidden());
});
