// One's own exercise: a blank rod or plate, or a plate that is made a rod.

import assert from "node:assert/strict";
import axe from "axe-core";
import { SMALL, assertProbe, box, button, data, measured, slider } from "./actions.js";
import { browserTest, done, download } from "./harness/index.js";

/** @typedef {import("playwright-core").Page} Page */

/** @type {(page: Page, key: string, text: string) => Promise<void>} Clicks a box and types, as it comes. */
async function type(page, key, text) {
  await box(page, key).click();
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

/** @type {(page: Page, view: string) => Promise<void>} Adds keys to the link as it now stands. */
async function look(page, view) {
  await button(page, "Copy link").click();
  await page.goto(`${await page.evaluate(() => navigator.clipboard.readText())}&${view}`);
}

browserTest("a new rod or plate is blank, with subspace and adaptive time", async ({ open }) => {
  const page = await open(`${SMALL}&panel=file`);
  for (const [name, y] of [["New rod", undefined], ["New plate", [0, 1]]]) {
    await button(page, name).click();
    assert.equal((await done(page)).rank, 0);
    const file = JSON.parse((await download(page, () => button(page, "Save").click())).bytes);
    assert.deepEqual([file.title, file.parameters, file.domain.y, file.equation.initial], [undefined, undefined, y, "0"]);
    assert.deepEqual([file.solver.strategy, file.mesh.adapt], ["subspace", true]);
    assert.equal(await page.locator("#preset > :checked").innerText(), "Your own problem");
  }
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  assert.ok(await slider(page, "Pe").isEnabled());
});

browserTest("a textbook rod takes one click, and one entry for each of its data", async ({ open }) => {
  const page = await open(SMALL);
  await button(page, "New rod").click();
  await page.keyboard.type("100 sin(pi x)");
  await type(page, "equation.diffusion", "0.1");
  assert.ok((await measured(page)) < 1e-3);
  await look(page, "probe=0.5&time=1");
  await assertProbe(page, 100 * Math.exp(-0.1 * Math.PI ** 2), 0.05);
});

browserTest("a new slider for the diffusion comes into view, and can be dragged to either end", async ({ open }) => {
  const page = await open(SMALL, { viewport: { width: 1366, height: 768 } });
  await button(page, "New rod").click();
  await page.keyboard.type("100 sin(pi x)");
  await type(page, "equation.diffusion", "k");
  await button(page, "Make k a slider").click();
  await done(page);
  const { y, height } = await slider(page, "k").boundingBox();
  assert.ok(y > 48 && y + height < 768, `it lies at ${y}`);
  for (const [key, value] of [["Home", "0.01"], ["End", "100"]]) {
    await slider(page, "k").press(key);
    assert.ok((await done(page)).rank > 0);
    assert.equal(await box(page, "parameters.k.value").inputValue(), value);
  }
});

browserTest("a hot rod with cold ends needs no tuning", async ({ open }) => {
  const page = await open(SMALL);
  await button(page, "New rod").click();
  await page.keyboard.type("100\n");
  await look(page, "probe=0.5&time=0.1");
  const term = (n) => ((400 / (n * Math.PI)) * Math.sin((n * Math.PI) / 2)) * Math.exp(-0.1 * (n * Math.PI) ** 2);
  await assertProbe(page, term(1) + term(3), 0.1);
  assert.ok((await measured(page)) < 0.01);
});

browserTest("a plate becomes the rod through its middle, without an error, and returns", async ({ open }) => {
  const page = await open(`${SMALL}&Pe=5&parameters.up=2&equation.velocity.y=up&equation.source=y&panel=domain`);
  const { rank } = await done(page);
  await page.getByRole("radio", { name: "Interval (1D)" }).check();
  assert.notEqual(await data(page, "state"), "error");
  assert.match(await page.locator("#toast").innerText(), /along y = 0\.5.*velocity in y/);
  assert.ok((await done(page)).rank > 0);
  assert.equal(await box(page, "equation.source").inputValue(), "0.5");
  assert.equal(await page.title(), "PGD Lab");
  assert.deepEqual([await slider(page, "Pe").isEnabled(), await slider(page, "up").isEnabled()], [true, false]);
  await page.evaluate(axe.source);
  assert.deepEqual(await page.evaluate(async () => (await window.axe.run(".controls")).violations), []);

  await page.getByRole("radio", { name: "Rectangle (2D)" }).check();
  assert.equal((await done(page)).rank, rank);
  assert.equal(await box(page, "equation.source").inputValue(), "y");
  assert.ok(await slider(page, "up").isEnabled());
});
