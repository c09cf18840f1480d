// The main job: solving live, sliders, links, and the worker behind them.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, box, button, canvas, data, enter, keepWorkers, nextAddress, picture, slide, slider, summary } from "./actions.js";
import { browserTest, done, reach } from "./harness/index.js";

browserTest("the paper's three presets solve, and the plots change during a run", async ({ open }) => {
  const page = await open("#preset=heat&panel=bound");
  const heat = await done(page);
  assert.ok(heat.rank >= 10 && heat.rank <= 13 && heat.seconds > 0, `heat: rank ${heat.rank}`);

  await page.getByLabel("Problem", { exact: true }).and(page.locator("select")).selectOption("oscillating");
  const { rank } = await done(page);
  assert.ok(rank >= 17 && rank <= 23, `oscillating: rank ${rank}`);
  for (const name of ["mean", "amplitude", "frequency"]) assert.ok(await slider(page, name).isVisible());
  await summary(page, "diffusion", /between 1(\.0\d)? and 3/);

  await picture(page, "residual");
  const seen = await page.evaluate(async () => {
    const pictures = { residual: new Set(), sweeps: new Set(), solution: new Set() };
    const preset = document.getElementById("preset");
    preset.value = "rotating";
    preset.dispatchEvent(new Event("change", { bubbles: true }));
    do {
      await new Promise(requestAnimationFrame);
      for (const [name, set] of Object.entries(pictures)) {
        if (set.size < 3) set.add(document.querySelector(`[data-plot=${name}] canvas`).toDataURL());
      }
    } while (document.body.dataset.state === "solving");
    return Object.values(pictures).map((set) => set.size);
  });
  assert.deepEqual(seen, [3, 3, 3]);
  const rotating = await done(page);
  assert.ok(rotating.rank >= 120 && rotating.rank <= 155, `rotating: rank ${rotating.rank}`);
  assert.equal(await page.locator("#rank").innerText(), String(rotating.rank));
});

browserTest("the rank grows with Pe, and the copied link gives the same result", async ({ open }) => {
  const page = await open("#preset=rotating&Pe=3");
  const low = await done(page);
  await slide(slider(page, "Pe"), 2);
  assert.equal(await box(page, "parameters.Pe.value").inputValue(), "100");
  const high = await done(page);
  assert.ok(high.rank > 2 * low.rank, `rank ${low.rank}, then ${high.rank}`);

  await button(page, "Copy link").click();
  await page.getByText("Link copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(link, /#v1-/);
  const copy = await open(link);
  assert.equal((await done(copy)).rank, high.rank);
  assert.equal(await data(copy, "sweeps"), await data(page, "sweeps"));
  assert.equal(await picture(copy, "solution"), await picture(page, "solution"));
});

browserTest("it opens solving, with the equation, residual, solution and modes in view", async ({ open }) => {
  const page = await open();
  await done(page);
  assert.match(page.url(), /#v1-/);
  assert.ok(await page.locator("#equation mfrac").isVisible());
  assert.ok(await page.evaluate(async () => (await document.fonts.load('1em "PGD Lab Math"')).length === 1));
  for (const name of ["residual", "solution", "rank-curve", "space-mode", "time-mode"]) {
    const { y, height } = await canvas(page, name).boundingBox();
    assert.ok(height > 40 && y + height <= 900, `${name} ends at ${y + height}`);
  }
});

browserTest("the address follows the state, and an edited link and Back both work", async ({ open }) => {
  const page = await open(`${SMALL}&Pe=5`);
  const first = await done(page);
  const typed = page.url();
  await enter(page, "parameters.Pe.value", "20");
  const edited = await nextAddress(page, typed);
  const shows = (text) => page.waitForFunction((value) => document.querySelector(".parameter .entry")?.value === value, text);

  await page.evaluate((hash) => (location.hash = hash), `${SMALL}&Pe=7`);
  await shows("7");
  await page.goBack();
  await shows("20");
  assert.equal(page.url(), edited);
  await page.goBack();
  await shows("5");
  assert.equal((await done(page)).rank, first.rank);
});

browserTest("a worker that throws, or is ended, is replaced and the page says so", async ({ open, allow }) => {
  allow(/provoked/);
  for (const kill of ["throw", "terminate"]) {
    const page = await open(`${SMALL}${UNCHECKED}&pace=step`, { before: keepWorkers });
    await reach(page, "paused");
    await page.waitForFunction(() => window.workers.length === 1);
    if (kill === "throw") {
      await page.workers()[0].evaluate(() => void setTimeout(() => { throw new Error("provoked"); }));
    } else {
      while (!(await page.evaluate(async () => (await navigator.locks.query()).pending.length)));
      await page.evaluate(() => window.workers[0].terminate());
    }
    await page.getByText("The solver stopped unexpectedly").waitFor();
    await reach(page, "paused");
    await button(page, "Resume").click();
    assert.ok((await done(page)).rank > 5);
    assert.equal(await page.evaluate(() => window.workers.length), 2);
  }
});

browserTest("a problem that kills two workers is reported, and the next one solves", async ({ open }) => {
  const page = await open(`${SMALL}&pace=step`, { before: keepWorkers });
  for (const state of ["paused", "error"]) {
    await reach(page, "paused");
    await page.evaluate(() => window.workers.at(-1).dispatchEvent(new Event("error")));
    await reach(page, state);
  }
  assert.match(await page.locator("#fault").innerText(), /twice/);
  await slide(slider(page, "Pe"), 1);
  assert.ok((await done(page)).rank > 5);
});

browserTest("a worker that is stuck does not hold up the next problem", async ({ open }) => {
  const page = await open(SMALL + UNCHECKED, { before: keepWorkers });
  await done(page);
  await page.evaluate(() => (window.workers[0].postMessage = () => {}));
  await enter(page, "solver.max_rank", "3");
  assert.equal((await done(page)).rank, 3);
  assert.equal(await page.evaluate(() => window.workers.length), 2);
});

browserTest("greedy at its cap explains itself, and subspace is one click away", async ({ open }) => {
  const page = await open(`${SMALL}${UNCHECKED}&Pe=100&solver.max_rank=45`);
  assert.equal((await done(page)).rank, 45);
  assert.match(await page.locator("#cap").innerText(), /never revises a mode/);
  const greedy = await picture(page, "space-mode");
  await button(page, "Try subspace").click();
  assert.ok((await done(page)).rank < 45);
  assert.ok(await page.getByRole("radio", { name: "subspace" }).isChecked());
  assert.ok(await page.locator("#cap").isHidden());
  assert.notEqual(await picture(page, "space-mode"), greedy);
  const labels = await page.locator(".card").evaluateAll((cards) => cards.slice(0, 5).map((card) => card.ariaLabel));
  const weights = labels.map((label) => Number(label.split("weight ")[1]));
  assert.ok(weights.length === 5 && weights.every((weight, index) => weight <= (weights[index - 1] ?? Infinity)), `${labels}`);
});

browserTest("the bound is plotted per rank, or the page says why there is none", async ({ open }) => {
  const page = await open(`${SMALL}&panel=bound`);
  await done(page);
  assert.match(await page.locator("#bound-note").innerText(), /rank and the time step/);
  await summary(page, "bound", /relative bound/);
  await summary(page, "energy", /equation.*initial/);
  await enter(page, "equation.reaction", "-10");
  await done(page);
  assert.match(await page.locator("#bound-note").innerText(), /no guaranteed bound/);
});
