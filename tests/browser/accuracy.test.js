// The accuracy panel: time stepping and the best possible rank, on request.

import assert from "node:assert/strict";
import { SMALL, canvas, enter, keepWorkers, slide, summary } from "./actions.js";
import { browserTest, done, download } from "./harness/index.js";

const PANEL = `${SMALL}&Pe=5&panel=accuracy`;

const report = (page, name, state = "") => page.locator(`[data-report="${name}"]${state}`);
const press = (page, name) => report(page, name).locator('[data-action="run"]').click();

async function run(page, name) {
  await press(page, name);
  await report(page, name, '[data-job="done"]:not([data-stale])').waitFor();
}

async function results(page, name) {
  const button = report(page, name).getByRole("button", { name: "JSON" });
  return JSON.parse((await download(page, () => button.click())).bytes);
}

browserTest("time stepping runs on request, with its difference, times and storage", async ({ open }) => {
  const page = await open(PANEL);
  await done(page);
  await report(page, "time-stepping", '[data-job="idle"]').waitFor();
  await run(page, "time-stepping");
  const table = await report(page, "time-stepping").locator("table").innerText();
  for (const word of [/PGD/, /Crank–Nicolson/, /seconds/, /MB/]) assert.match(table, word);
  await summary(page, "difference", /Values from −/);
  const slider = page.getByRole("slider", { name: "Time of the difference" });
  await slide(slider, await slider.getAttribute("max"));
  await summary(page, "difference", /at t = 1\. Values from/);
});

browserTest("in one dimension the difference is one image over x and t", async ({ open }) => {
  const page = await open("#preset=hot-spot&mesh.x=32&mesh.t=64&panel=accuracy");
  await run(page, "time-stepping");
  await summary(page, "difference", /highest at x = .*, t = /);
  assert.equal(await page.getByRole("slider", { name: "Time of the difference" }).count(), 0);
});

browserTest("the best possible error lies under every strategy's", async ({ open }) => {
  const page = await open(PANEL);
  await run(page, "best-rank");
  const [figure] = (await results(page, "best-rank")).figures;
  await summary(page, `best-rank-${figure.name}`, /greedy goes.*update goes.*subspace goes.*best.* goes/);
  const best = figure.series.find((series) => series.dashed);
  for (const series of figure.series) {
    // `subspace` skips ranks.
    const early = series.points.filter(({ x }) => x >= 1 && x <= 10);
    assert.ok(early.length >= 3, series.label);
    for (const { x: rank, y: error } of early) {
      assert.ok(best.points.find(({ x }) => x === rank).y <= error * (1 + 1e-6), `${series.label} at rank ${rank}`);
    }
  }
});

browserTest("results go out of date with the problem, and keep their own link", async ({ open }) => {
  const page = await open(PANEL);
  await run(page, "best-rank");
  const { link, figures } = await results(page, "best-rank");
  await enter(page, "equation.diffusion", "1");
  await report(page, "best-rank", "[data-stale]").getByText("Out of date").waitFor();
  assert.equal((await results(page, "best-rank")).link, link);
  const name = `best-rank-${figures[0].name}`;
  await canvas(page, name).hover();
  const { bytes } = await download(page, () => page.click(`[data-plot="${name}"] [data-format="svg"]`));
  assert.ok(bytes.includes(link.replaceAll("&", "&amp;")));

  await run(page, "best-rank");
  assert.notEqual((await results(page, "best-rank")).link, link);
});

browserTest("a long check can be cancelled, and one whose worker fails says so", async ({ open }) => {
  const page = await open("#preset=rotating&Pe=1000&mesh.x=128&mesh.y=128&pace=step&panel=accuracy", { before: keepWorkers });
  await press(page, "best-rank");
  await report(page, "best-rank", '[data-job="running"][data-results]').waitFor();
  await press(page, "best-rank");
  await report(page, "best-rank", '[data-job="cancelled"]').waitFor();

  await press(page, "best-rank");
  await page.evaluate(() => window.workers.findLast(({ entry }) => entry !== "run_background").dispatchEvent(new ErrorEvent("error")));
  assert.match(await report(page, "best-rank", '[data-job="failed"]').getByRole("alert").textContent(), /stopped unexpectedly/);
});
