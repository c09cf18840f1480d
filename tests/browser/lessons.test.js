// The lessons, taken as a student takes them.

import assert from "node:assert/strict";
import axe from "axe-core";

import { button, data, measured } from "./actions.js";
import { browserTest, done, frames, PHONE, reach } from "./harness/index.js";

const LESSONS = 8;
const LAPTOP = { width: 1366, height: 768 };

/** How a step's outcome, or the rank curve, words each kind of figure that the text quotes. */
const READINGS = {
  rank: /rank (\d+)/,
  error: /error ([\d.]+)%/,
  bound: /error bound ([\d.]+)%/,
  storage: /([\d.]+)% of the numbers/,
  "from-rank": /([\d.]+)% from rank/,
  "from-time": /([\d.]+)% from time/,
  "from-space": /([\d.]+)% from space/,
  needed: /greedy (?:=|over) (\d+)/,
  best: /best possible = (\d+)/,
};

const heading = (page, name) => page.locator("#lesson").getByRole("heading", { name });
const step = (page, name) => page.locator("#lesson").getByRole("button", { name, exact: true });
const notes = (step) => step.locator("xpath=following-sibling::*[1]");

/** The names of the full-sized plots that are on show. */
function plots(page) {
  return page.$$eval("#solve .figure .plot", (all) => all.filter((plot) => plot.clientWidth > 0).map((plot) => plot.dataset.plot));
}

/** Waits until an element's text matches, and returns the match. */
async function reads(locator, pattern) {
  await locator.filter({ hasText: pattern }).waitFor();
  return (await locator.textContent()).match(pattern);
}

/** Whether the whole height of an element is in the window, with nothing over its middle. */
function inView(locator) {
  return locator.evaluate((element) => {
    const { top, bottom, left, right } = element.getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight && element.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
  });
}

/** The figures that the text after a step's button quotes, as pairs of a reading and a number. */
function quoted(step) {
  return step.evaluate((button) => {
    const figures = [];
    for (let next = button.nextElementSibling; next && !next.dataset.run; next = next.nextElementSibling) {
      for (const figure of next.querySelectorAll("data")) figures.push([figure.value, parseFloat(figure.textContent)]);
    }
    return figures;
  });
}

for (let number = 1; number <= LESSONS; number++) {
  browserTest(`lesson ${number}: each step names its settings, shows its figures, and gives what the text quotes`, async ({ open }) => {
    const page = await open(`#lesson=${number}`, { viewport: LAPTOP, reducedMotion: "reduce" });
    await reads(page.locator("#lesson-settings"), /^The problem is “.+”, with .+\.$/);
    for (const summary of await page.locator("#lesson summary").all()) await summary.click();
    for (const step of await page.locator("#lesson [data-run]").all()) {
      const label = await step.textContent();
      await step.click();
      await step.and(page.locator("[aria-current]")).waitFor();
      assert.match(await notes(step).locator(".settings").textContent(), /^(Sets |No setting changed|The problem is )/, label);
      const figures = (await step.getAttribute("data-figures")).match(/[\w-]+/g);
      assert.equal(await page.locator("#lesson-stage > div > *").count(), figures.length, label);
      assert.ok(await page.locator("#solve .figures").isHidden(), label);
      const outcome = notes(step).locator("output");
      for (const [name, figure] of await quoted(step)) {
        const [, found] = await reads(outcome, READINGS[name]);
        assert.ok(Math.abs(found / figure - 1) < 0.1, `${label}: ${name} reads ${found}, and the text says ${figure}`);
      }
      assert.notEqual(await data(page, "state"), "error", label);
    }
    await page.evaluate(axe.source);
    const violations = await page.evaluate(async () => (await window.axe.run({ preload: false })).violations);
    assert.deepEqual(violations.map(({ id, nodes }) => `${id} at ${nodes[0].target}`), []);
  });
}

browserTest("the lessons load on demand, and lead from one to the next", async ({ open }) => {
  const page = await open("#preset=rank-one");
  await done(page);
  const fetched = () => page.evaluate(() => performance.getEntriesByType("resource").filter(({ name }) => name.includes("/lessons/")).length);
  assert.equal(await fetched(), 0);
  await button(page, "Lessons").click();
  await page.locator('#lesson [data-lesson="1"]').click();
  for (let number = 1; number <= LESSONS; number++) {
    await page.getByText(`Lesson ${number} of ${LESSONS}`).waitFor();
    await page.locator("#lesson > [data-lesson]").click();
  }
  await heading(page, "eight lessons").waitFor();
  assert.ok(await page.locator("#residual-figure").isVisible());
});

browserTest("the released links open the lessons that they did", async ({ open }) => {
  const titles = ["is a matrix", "One pair at a time", "The norm decides", "varies in time", "Travel costs rank", "Beating greedy"];
  const page = await open("#lesson=2");
  await reach(page, "paused");
  assert.equal(await data(page, "rank"), "0");
  for (const [index, title] of titles.entries()) {
    await page.evaluate((fragment) => (location.hash = fragment), `#lesson=${index + 1}`);
    await heading(page, title).waitFor();
  }
});

browserTest("lesson 1 says that it uses subspace, and shows the residual only on request", async ({ open }) => {
  const page = await open("#lesson=1");
  await done(page);
  await reads(page.locator("#lesson-settings"), /subspace \(not greedy\)/);
  assert.deepEqual(await plots(page), ["solution", "profile"]);
  await page.getByLabel("Show all the figures").check();
  assert.ok((await plots(page)).includes("residual"));
  await step(page, "Show one mode").click();
  assert.deepEqual(await plots(page), ["solution", "profile", "counterpart"]);

  await measured(page);
  await page.click("#error");
  assert.ok(await inView(page.locator("#error-parts")));
});

browserTest("leaving the lessons puts every figure back in its place", async ({ open }) => {
  const order = (page) => page.$$eval("main#solve :is(.figure, section), .controls .figure", (all) => all.map((figure) => `${figure.parentElement.className} ${figure.id}`));
  const page = await open("#preset=hot-spot");
  await done(page);
  const before = await order(page);
  await page.evaluate(() => (location.hash = "#lesson=7"));
  await step(page, "Adapt sixteen cells instead").click();
  assert.notDeepEqual(await order(page), before);
  await button(page, "Solve").click();
  assert.deepEqual(await order(page), before);
});

browserTest("a link keeps the step and a student's changes, and Back returns to the step before", async ({ open }) => {
  const page = await open("#lesson=7");
  await step(page, "Only two modes").click();
  await step(page, "Sixteen times the time cells").click();
  const error = await measured(page);

  const shared = await open(page.url());
  await step(shared, "Sixteen times the time cells").and(shared.locator("[aria-current]")).waitFor();
  assert.equal(await measured(shared), error);
  assert.deepEqual(await plots(shared), ["error"]);

  await page.goBack();
  await step(page, "Only two modes").and(page.locator("[aria-current]")).waitFor();
  const outcome = notes(step(page, "Only two modes")).locator("output");
  const [own] = await reads(outcome, /error .*/);
  await page.locator("#parameters .entry").first().fill("0.1");
  await page.keyboard.press("Enter");
  await done(page);
  await measured(page);
  assert.equal(await outcome.textContent(), own, "another problem's outcome is not the step's");
});

browserTest("the energy's terms have the colours of their curves, in both themes", async ({ open }) => {
  const hue = ([red, green, blue]) => (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
  for (const colorScheme of ["light", "dark"]) {
    const page = await open("#lesson=2", { colorScheme });
    await step(page, "Show the energy").click();
    await done(page);
    await page.locator('[data-plot="energy"]').hover();
    const saving = page.waitForEvent("download");
    await page.locator('[data-plot="energy"]').getByRole("button", { name: /SVG/ }).click();
    const svg = (await (await (await saving).createReadStream()).toArray()).join("");
    const strokes = [...new Set([...svg.matchAll(/stroke="#(\w{6})"/g)].map(([, hex]) => hex))].map((hex) => [...Buffer.from(hex, "hex")]);
    const curves = strokes.filter((rgb) => Math.max(...rgb) - Math.min(...rgb) > 60);
    const terms = await page.$$eval("#lesson math .curve", (all) => all.map((term) => getComputedStyle(term).color.match(/\d+/g).map(Number)));
    assert.deepEqual([terms.length, curves.length], [3, 3]);
    for (const [index, term] of terms.entries()) assert.ok(Math.abs(hue(term) - hue(curves[index])) < 8, `${term} for ${curves[index]}`);
  }
});

browserTest("lesson 8 measures times and storage by itself, and keeps each verdict", async ({ open }) => {
  const page = await open("#lesson=8");
  const verdict = /Here (the PGD|time stepping) is [\d.]+ times faster, (and|but the PGD is) [\d.]+ times smaller/;
  const outcomes = [];
  for (const name of ["A calm history", "The same by subspace"]) {
    await step(page, name).click();
    outcomes.push(notes(step(page, name)).locator("output"));
    await reads(outcomes.at(-1), verdict);
    assert.ok(await inView(page.locator("#time-stepping table")));
    assert.ok(await inView(page.locator("#time-stepping .report-conclusion")));
  }
  const [calm, bump] = await Promise.all(outcomes.map(async (outcome) => (await outcome.textContent()).match(/([\d.]+) times smaller/)[1]));
  assert.ok(Number(bump) > 5 * calm, `${calm} and ${bump}`);
});

browserTest("on a phone the figure stays in view above whichever step is read", async ({ open }) => {
  const page = await open("#lesson=3", { viewport: PHONE });
  await done(page);
  for (const name of ["Method 1, 50 cells", "Method 3, 800 cells"]) {
    await step(page, name).evaluate((button) => button.scrollIntoView());
    await step(page, name).click();
    await reads(notes(step(page, name)).locator("output"), /error/);
    await frames(page);
    assert.ok(await inView(page.locator("#solution-plot")), name);
    assert.ok(await inView(page.locator("#lesson li", { has: page.locator("[aria-current]") })), name);
  }
});

browserTest("a lesson that fails to load says so, and can be loaded again", async ({ open, allow }) => {
  allow(/Failed to load resource/);
  const before = (page) => page.route("**/lessons/1.html", (route) => route.abort(), { times: 1 });
  const page = await open("#lesson=1", { before, serviceWorkers: "block" });
  await page.locator("#lesson-failure").getByRole("button").click();
  await heading(page, "A solution is a matrix").waitFor();
  assert.ok(await page.locator("#lesson-failure").isHidden());
});
