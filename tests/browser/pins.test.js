// Pinned runs, in links and in legends.

import assert from "node:assert/strict";
import axe from "axe-core";
import { SMALL, UNCHECKED, button, nextAddress, slide, slider, summary } from "./actions.js";
import { browserTest, done } from "./harness/index.js";

/** @typedef {import("playwright-core").Page} Page */

const LINK = `${SMALL}&Pe=3${UNCHECKED}`;

/**
 * The labels of the pins, once all are solved.
 * @param {Page} page
 */
async function labels(page) {
  await done(page);
  await page.waitForFunction(() => !document.getElementById("pins").textContent.includes("solving"));
  return page.locator("#pins button").allTextContents();
}

browserTest("a link keeps the pinned runs, of this problem and of another", async ({ open }) => {
  const page = await open(`#preset=heat&mesh.x=8&mesh.t=16&title=Rod${UNCHECKED}`);
  await done(page);
  await button(page, "Pin run").click();
  await page.waitForURL(/page\.pin1=same/);
  await page.evaluate((link) => (location.hash = link), `${LINK}&solver.method=euclidean&title=Plate`);
  await page.waitForURL(/page\.pin1=v1-/);
  await done(page);
  await button(page, "Pin run").click();
  await page.evaluate((link) => (location.hash = link), `${LINK}&title=Plate`);
  await page.waitForURL(/page\.pin2\.solver\.method=euclidean$/);
  assert.deepEqual(await labels(page), ["Rod", "Plate, Method 3"]);
  const curves = await summary(page, "residual", /Plate, Method 1 goes.*Rod goes.*Plate, Method 3 goes/);

  const other = await open(page.url());
  assert.deepEqual(await labels(other), ["Rod", "Plate, Method 3"]);
  assert.equal(await summary(other, "residual", /Rod goes.*Method 3 goes/), curves);
  await button(other, "Share").click();
  assert.match(await other.inputValue("#snippet"), /page\.pin1=v1-.*page\.pin2/);

  const address = page.url();
  await button(page, "Unpin Rod").click();
  assert.match(await nextAddress(page, address), /check=0&page\.pin1\.solver\.method=euclidean$/);
});

browserTest("a run that is pinned before its end is finished in the background", async ({ open }) => {
  const whole = await open(`${SMALL}&Pe=10${UNCHECKED}&page.pin1.Pe=3`);
  await labels(whole);
  const page = await open(`${LINK}&pace=step`);
  await button(page, "One rank").click();
  await page.waitForSelector("body[data-rank='1']");
  await button(page, "Pin run").click();
  await slide(slider(page, "Pe"), 1);
  assert.deepEqual(await labels(page), ["Pe = 3"]);
  const curves = /Pe = 10 goes.*Pe = 3 goes/;
  assert.equal(await summary(page, "residual", curves), await summary(whole, "residual", curves));
});

browserTest("pins, their banner and the rank curve pass axe-core", async ({ open }) => {
  const page = await open(`${LINK}&solver.strategy=subspace&rank.error=0.03&page.pin1.Pe=1&page.pin2=lost`);
  await labels(page);
  await page.waitForSelector("[data-curve=done]");
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].target}`), []);
});

browserTest("a faulty pin is explained, and the rest of the link opens", async ({ open }) => {
  const page = await open(`${LINK}&page.pin1.Pee=%3Cb%3E&page.pin2.mesh.t=32&page.pin3.equation.diffusion=1-2*t`);
  assert.deepEqual(await labels(page), ["diffusion = pi/Pe, 32 time cells", "diffusion = 1-2*t, 64 time cells"]);
  const notice = page.locator("#pin-fault");
  assert.match(await notice.innerText(), /run 1 of the link cannot be opened: .*Pee.* cannot be solved: .*diffusion/s);
  await slide(slider(page, "Pe"), 1);
  await page.waitForURL(/#v1-.*page\.pin1\.Pee=%3Cb%3E&page\.pin2/);

  const address = page.url();
  await button(page, "Remove from the link").click();
  assert.match(await nextAddress(page, address), /check=0&page\.pin1\.Pe=3&page\.pin1\.mesh\.t=32$/);
  assert.ok(await notice.isHidden());
});
