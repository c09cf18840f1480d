// Watching the algorithm, exploring a result, and using the page by keyboard or screen reader.

import assert from "node:assert/strict";
import { SMALL, button, canvas, data, picture, slide, slider, summary } from "./actions.js";
import { PHONE, browserTest, done, frames, reach } from "./harness/index.js";

const litStep = (page) => page.locator("#steps [aria-current]").getAttribute("data-step");

async function step(page, name) {
  await button(page, name).click();
  await reach(page, "paused");
}

browserTest("stepping shows the pair settle, beside the step that is lit", async ({ open }) => {
  const page = await open(`${SMALL}&solver.alternating_tolerance=1e-4`);
  const { rank } = await done(page);
  await button(page, "Step by step").click();
  await step(page, "Start over");
  assert.deepEqual([await litStep(page), await data(page, "rank")], ["start", "0"]);

  await step(page, "One sweep");
  const first = await picture(page, "candidate-space");
  await step(page, "One sweep");
  assert.deepEqual([await litStep(page), await data(page, "rank")], ["sweep", "0"]);
  assert.match(await page.locator("#changes").innerText(), /^Sweep 2 changed it by/);
  assert.notEqual(await picture(page, "candidate-space"), first);

  await step(page, "One rank");
  assert.deepEqual([await litStep(page), await data(page, "rank")], ["accept", "1"]);
  await button(page, "Resume").click();
  assert.equal((await done(page)).rank, rank);
  assert.equal(await litStep(page), "stop");
});

browserTest("slow motion goes through subspace's phases, and can be paused", async ({ open }) => {
  const page = await open(`${SMALL}&solver.strategy=subspace&pace=step`, {
    before: (fresh) =>
      fresh.addInitScript(() => {
        window.lit = new Set();
        const note = () => window.lit.add(document.querySelector("#steps [aria-current]")?.dataset.step);
        new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ["aria-current"] });
      }),
  });
  await reach(page, "paused");
  await button(page, "Slow motion").click();
  await page.waitForFunction(() => window.lit.has("truncate"));
  assert.deepEqual(await page.evaluate(() => [...window.lit].filter(Boolean)), ["start", "sweep", "update", "propose", "truncate"]);
  await step(page, "Pause");
  await button(page, "Slow motion").click();
  await button(page, "Resume").click();
  await done(page);
});

browserTest("the rank scrubber shows the partial sum, what is missing and the marker", async ({ open }) => {
  const page = await open(SMALL);
  const { rank } = await done(page);
  const before = [await picture(page, "solution"), await picture(page, "residual")];
  await slide(slider(page, "Modes"), 2);
  assert.equal(await page.locator("#shown-rank-value").innerText(), `2 of ${rank}`);
  assert.notEqual(await picture(page, "solution"), before[0]);
  assert.notEqual(await picture(page, "residual"), before[1]);
  await summary(page, "counterpart", /Still missing/);
  assert.equal(await page.locator(".card:not([data-left-out])").count(), 2);

  // With no mode shown, all of the solution is missing.
  const range = (text) => text.match(/from \S+ to \S+/g).at(-1);
  await slide(slider(page, "Modes"), rank);
  await picture(page, "solution");
  const whole = range(await summary(page, "solution", /^Solution/));
  await slide(slider(page, "Modes"), 0);
  await page.getByRole("radio", { name: "missing" }).check();
  assert.equal(range(await summary(page, "solution", /^Still missing/)), whole);
});

browserTest("the solution can be probed, played and overlaid with its flow", async ({ open }) => {
  const page = await open(SMALL);
  await done(page);
  await summary(page, "trace", /\(0\.5, 0\.5\)/);
  const { width, height } = await canvas(page, "solution").boundingBox();
  await canvas(page, "solution").click({ position: { x: 0.3 * width, y: 0.3 * height } });
  await summary(page, "trace", /at \(0\.[1-3]\d?, 0\.[6-9]\d?\)/);

  const arrows = await picture(page, "solution");
  await page.getByRole("checkbox", { name: "flow" }).uncheck();
  assert.notEqual(await picture(page, "solution"), arrows);

  await slide(slider(page, "Time"), 0.5);
  await summary(page, "solution", /t = 0\.5\b/);
  await button(page, "Play").click();
  await page.waitForFunction(() => document.getElementById("time").value !== "0.5");
  await button(page, "Stop playing").click();
  const time = await slider(page, "Time").inputValue();
  await frames(page, 5);
  assert.equal(await slider(page, "Time").inputValue(), time);
});

browserTest("all 200 modes can be reached and enlarged, though few are drawn", async ({ open }) => {
  const page = await open(`${SMALL}&Pe=1000`);
  assert.equal((await done(page)).rank, 200);
  await page.getByRole("button", { name: /^Mode 1,/ }).focus();
  await page.keyboard.press("End");
  await page.keyboard.press("Enter");
  assert.equal(await page.locator("#mode-title").innerText(), "Mode 200 of 200");
  await page.keyboard.press("ArrowLeft");
  await summary(page, "mode-space", /Mode 199/);
  await page.keyboard.press("Escape");

  await page.locator("#gallery").evaluate((gallery) => (gallery.scrollLeft = gallery.scrollWidth / 2));
  await page.getByRole("button", { name: /^Mode 103,/ }).click();
  await summary(page, "mode-time", /Mode 103/);
  assert.ok((await page.locator(".card").count()) < 12);
});

browserTest("a pinned run stays, labelled with what differed", async ({ open }) => {
  const page = await open(`${SMALL}&Pe=3`);
  await done(page);
  await button(page, "Pin run").click();
  await slide(slider(page, "Pe"), 1);
  await done(page);
  await summary(page, "residual", /Pe = 10.*Pe = 3/);
  await button(page, "Unpin Pe = 3").click();
  await summary(page, "residual", /^(?!.*Pe =)/);
});

browserTest("the theme follows the system until it is chosen, and is remembered", async ({ open }) => {
  const page = await open(SMALL, { colorScheme: "dark" });
  await done(page);
  const theme = () => page.locator("html").getAttribute("data-theme");
  const dark = await picture(page, "residual");
  assert.equal(await theme(), "dark");
  await button(page, "Dark theme").click();
  assert.notEqual(await picture(page, "residual"), dark);
  await page.reload();
  await done(page);
  assert.equal(await theme(), "light");
});

browserTest("the listed shortcuts work, except while typing or switched off", async ({ open }) => {
  const page = await open(SMALL);
  await done(page);
  for (const key of ["n", "n"]) {
    await page.keyboard.press(key);
    await reach(page, "paused");
  }
  assert.match(await page.locator("#announcement").textContent(), /^Paused, at rank 2/);
  await page.keyboard.press("[");
  assert.equal(await page.locator("#shown-rank-value").innerText(), "1 of 2");
  await page.keyboard.press("Space");
  const { rank } = await done(page);
  assert.match(await page.locator("#announcement").textContent(), new RegExp(`^Converged.*rank ${rank}`));

  await page.locator(".parameter > .entry").press("d");
  await page.keyboard.press("Backspace");
  await slider(page, "Time").press("?");
  assert.match(await page.locator("#shortcuts").innerText(), /N\s+Step one rank/);
  const keys = await page.locator("[data-key]").evaluateAll((buttons) => buttons.map((each) => each.dataset.key));
  assert.equal(new Set(keys).size, keys.length, "a key does two things");
  await page.getByLabel("Use single-key shortcuts").uncheck();
  await page.keyboard.press("Escape");
  await page.keyboard.press("d");
  assert.equal(await page.locator("html").getAttribute("data-theme"), "light");
});

browserTest("with reduced motion nothing fades, and playing shows stills", async ({ open }) => {
  const page = await open(`${SMALL}&time=0.33`, { reducedMotion: "reduce" });
  await done(page);
  await button(page, "Play").click();
  await page.waitForFunction(() => document.getElementById("time").value !== "0.33");
  assert.match(await slider(page, "Time").inputValue(), /^(0\.\d|1)$/);
  const animations = await slider(page, "Pe").evaluate(async (input) => {
    input.value = 1;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await Promise.resolve();
    return ["outdated" in document.body.dataset, document.getAnimations().length];
  });
  assert.deepEqual(animations, [true, 0]);
});

browserTest("every control and plot is explained, and all fit a phone", async ({ open }) => {
  const panels = "algorithm,bound,equation,domain,mesh,solver,file";
  const page = await open(`#preset=heat&mesh.t=64&rank=2&panel=${panels}`, { viewport: PHONE });
  await done(page);
  const unexplained = await page.evaluate(() => {
    const explained = (element) =>
      element.closest("[title], [data-term]") || element.closest(".field:not(.pairs *), .figure, .modes, .group")?.querySelector(":scope > .hint, :scope > :is(figcaption, .caption) > .hint");
    const parts = document.querySelectorAll(":is(.top, .controls, .screen, #bound-panel) :is(button, input, select, textarea, canvas)");
    return [...parts].filter((part) => part.checkVisibility() && !explained(part)).map((part) => part.outerHTML);
  });
  assert.deepEqual(unexplained, []);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
});
