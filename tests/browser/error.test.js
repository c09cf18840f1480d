// The measured error: its place in the headline, its cures, and that it is never stale.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, button, canvas, data, enter, keepWorkers, measured, slider, summary } from "./actions.js";
import { PHONE, browserTest, reach } from "./harness/index.js";

/** @typedef {import("./harness/index.js").Page} Page */

/** A rod at 20 whose end is suddenly held at 100. */
const ROD =
  "#preset=nafems-t3&domain.t_end=600&equation.diffusion=1.2e-5&equation.initial=20" +
  "&boundary.left.value=100&boundary.right.flux=0&mesh.x=100&mesh.t=200";
const ADVECTIVE = `${SMALL}&Pe=500&solver.max_rank=5`;

/**
 * One part as the panel gives it, in percent.
 * @param {Page} page
 * @param {string} name
 */
async function part(page, name) {
  return parseFloat((await page.locator(`[data-part="${name}"] .share`).textContent()).replace("under ", ""));
}

/**
 * How many workers have been started to measure an error.
 * @param {Page} page
 */
const measurers = (page) => page.evaluate(() => window.workers.filter(({ entry }) => entry === "measure_error").length);

browserTest("the rod goes from its warning, through the cure, to under 0.1%, and back by Undo", async ({ open }) => {
  const page = await open(ROD);
  const before = await measured(page);
  assert.ok(before > 0.1);
  assert.match(await page.locator("#error-message").innerText(), /mostly because the time cells/);
  assert.match(await page.locator(".score").innerText(), /Converged.*error [\d.]+%/s);
  assert.match(await page.locator("#announcement").textContent(), /^Converged.*The error is [\d.]+%/);
  await button(page, "1 more").click();
  assert.match(await page.locator("#warnings").innerText(), /overshoots/);

  await button(page, "Adapt the time cells").click();
  assert.ok((await measured(page)) < 0.01);
  assert.ok((await part(page, "rank")) + (await part(page, "time")) < 0.1);
  assert.ok(await page.locator("#error-notice").isHidden());

  await button(page, "Undo").click();
  assert.equal(await measured(page), before);
});

for (const [cure, link, name] of [
  ["Use subspace", `${SMALL}&Pe=300&solver.max_rank=30`, "rank"],
  ["Raise the cap to 200", "#preset=hot-spot&solver.strategy=subspace&solver.max_rank=2", "rank"],
  ["Tighten the tolerance", "#preset=moving-source&solver.strategy=subspace&solver.greedy_tolerance=0.3", "rank"],
  ["Use 32 time cells", "#preset=moving-source&solver.strategy=subspace&mesh.adapt=true&mesh.t=8", "time"],
  ["Use Method 1", `${ROD}&solver.method=euclidean&solver.strategy=subspace&mesh.adapt=true`, "time"],
  ["Use 24 × 16 space cells", "#preset=rank-one&mesh.x=6&mesh.y=4", "space"],
]) {
  browserTest(`“${cure}” at least halves the error from ${name}`, async ({ open }) => {
    const page = await open(link);
    await measured(page);
    const before = await part(page, name);
    assert.ok(await page.locator("#cap").isHidden());
    await button(page, cure).click();
    await measured(page);
    const after = await part(page, name);
    assert.ok(after < before / 2, `from ${before}% to ${after}%`);
  });
}

browserTest("the error is plotted by rank and over time, and against an exact solution", async ({ open }) => {
  const page = await open("#preset=rank-one&mesh.x=16&mesh.y=16");
  await measured(page);
  await summary(page, "residual", /error from rank and time (goes|is)/);
  await page.click("#error");
  const linear = await summary(page, "error", /from rank and time goes.*against the exact solution goes/);
  assert.ok((await part(page, "exact")) > 0.1);
  await page.check("#log-time");
  await canvas(page, "error").scrollIntoViewIfNeeded();
  await page.waitForFunction((old) => document.querySelector("#error-plot canvas").ariaLabel !== old, linear);
});

browserTest("the measurement replaces the warnings that guess, unless it fails or is switched off", async ({ open, allow }) => {
  allow(/did not load|pgd-jobs_bg/);
  const page = await open(ADVECTIVE, { before: (page) => page.route(/pgd-jobs_bg/, (route) => route.abort()) });
  await button(page, "error not checked").waitFor();
  assert.match(await page.locator("#error-notice").innerText(), /not checked: .*did not load/);
  await page.click("#all-banners");
  assert.match(await page.locator("#warnings").innerText(), /Péclet/);
  assert.equal(await data(page, "error"), null);

  await page.unroute(/pgd-jobs_bg/);
  await page.click("#pause");
  assert.ok((await measured(page)) > 0.1);
  assert.equal(await page.locator("#warnings").textContent(), "");

  await page.evaluate((link) => (location.hash = link), ADVECTIVE + UNCHECKED);
  await button(page, "error not checked").waitFor();
  await button(page, "1 more").click();
  assert.match(await page.locator("#warnings").innerText(), /Péclet/);
});

browserTest("a change takes the error off the page at once, and a late answer is dropped", async ({ open }) => {
  const page = await open(ADVECTIVE, { before: keepWorkers });
  const error = await measured(page);
  const shown = await page.evaluate(async () => {
    document.getElementById("cure").click();
    await Promise.resolve();
    const { innerText } = document.getElementById("solve");
    return [document.body.dataset.error, /error (is )?\d+%|rank \d+%/.test(innerText)];
  });
  assert.deepEqual(shown, [undefined, false]);
  assert.notEqual(await measured(page), error);

  // The next worker never gets its code, and so is still at work when the problem turns faulty.
  await page.context().route(/job-worker/, () => {});
  await button(page, "Undo").click();
  await page.waitForFunction(() => window.workers.filter(({ entry }) => entry === "measure_error").length === 3);
  await button(page, "checking the error…").waitFor();
  await enter(page, "equation.diffusion", "1 +");
  await reach(page, "error");
  await page.evaluate(() => window.workers.findLast(({ entry }) => entry === "measure_error").dispatchEvent(new MessageEvent("message", { data: { Err: "late" } })));
  assert.ok((await page.locator("#error").isHidden()) && (await page.locator("#error-notice").isHidden()));
  await summary(page, "residual", /^(?!.*rank and time goes)/);
});

browserTest("nothing is measured under a held slider, and the code is fetched once", async ({ open, site }) => {
  const page = await open(`${SMALL}&Pe=5`, { before: keepWorkers });
  await measured(page);
  await slider(page, "Pe").hover();
  await page.mouse.down();
  await button(page, "checking the error…").waitFor();
  await page.waitForTimeout(1000);
  assert.equal(await measurers(page), 1);
  await page.mouse.up();
  await measured(page);
  assert.equal(await measurers(page), 2);
  assert.equal(site.served.filter((name) => name.endsWith("pgd-jobs_bg.wasm")).length, 1);
});

browserTest("“Converged” has the error beside it when presented, embedded and on a phone", async ({ open }) => {
  for (const [key, viewport] of [["present", { width: 1280, height: 720 }], ["embed", { width: 640, height: 480 }], ["view=solve", PHONE]]) {
    const page = await open(`#preset=rank-one&mesh.x=6&mesh.y=4&${key}`, { viewport });
    await measured(page);
    assert.match(await page.locator(".score").innerText(), /Converged.*error [\d.]+%/s);
    assert.ok(await page.locator("#cure").isVisible());
    await page.click("#error");
    await summary(page, "error", /from rank and time goes/);
    await page.close();
  }
});
