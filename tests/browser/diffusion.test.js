// μ(t) by hand: its shapes, and the points that are dragged on its plot.

import assert from "node:assert/strict";
import { SMALL, assertProbe, box, button, enter, nextAddress, slider, summary } from "./actions.js";
import { PHONE, browserTest, done, frames, reach } from "./harness/index.js";

/** @typedef {import("playwright-core").Page} Page */

const QUICK = `${SMALL}&Pe=5&solver.max_rank=8`;

/** @type {(page: Page, axis?: string) => Promise<string>} */
const formula = (page, axis = "") => box(page, `equation.diffusion${axis}`).inputValue();

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const shape = (page, name) => page.getByRole("radio", { name, exact: true });

/** @type {(page: Page, number: number) => import("playwright-core").Locator} */
const point = (page, number) => slider(page, `Point ${number} of μ(t)`);

/** @type {(page: Page) => Promise<number[][]>} The rows of the table that the diffusion ends with. */
const rows = async (page) => /table\(t, (.*)\)$/.exec(await formula(page))[1].split(", ").map((row) => row.split(",").map(Number));

/** @type {(page: Page, number: number) => Promise<{x: number, y: number}>} Where a point is, once it is drawn. */
async function centre(page, number) {
  await done(page);
  await page.locator("#diffusion-plot").scrollIntoViewIfNeeded();
  await frames(page, 6);
  const { x, y, width, height } = await point(page, number).boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** @type {(page: Page, number: number, right: number, up: number) => Promise<void>} Drags by shares of the plot, with a long pause. */
async function drag(page, number, right, up) {
  const { x, y } = await centre(page, number);
  const { width, height } = await page.locator("#diffusion-points").boundingBox();
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + (right * width) / 2, y - (up * height) / 2, { steps: 2 });
  await page.clock.setFixedTime((await page.evaluate(() => Date.now())) + 5000);
  await page.mouse.move(x + right * width, y - up * height, { steps: 2 });
  await page.mouse.up();
}

/** @type {(actual: number[], expected: number[], tolerance: number) => void} */
const assertNear = (actual, expected, tolerance) =>
  assert.ok(expected.every((value, index) => Math.abs(actual[index] - value) <= tolerance), `${actual} is not ${expected}`);

browserTest("a shape multiplies the diffusion and replaces the last, and Pe still acts", async ({ open }) => {
  const page = await open(QUICK);
  for (const [name, text] of [
    ["wave", "pi/Pe*(1 + 0.5*sin(2*pi*t/0.5))"],
    ["switch", "pi/Pe*table(t, 0,0.5, 0.5,0.5, 0.5,1.5, 1,1.5)"],
    ["ramp", "pi/Pe*table(t, 0,0.5, 1,1.5)"],
  ]) {
    await shape(page, name).check();
    await done(page);
    assert.equal(await formula(page), text);
    await summary(page, "diffusion", /0\.314.*0\.942/);
  }
  await enter(page, "parameters.Pe.value", "10");
  await summary(page, "diffusion", /0\.157.*0\.471/);
  await shape(page, "constant").check();
  assert.equal(await formula(page), "pi/Pe");
  await button(page, "Undo").click();
  assert.ok(await shape(page, "ramp").isChecked());

  await enter(page, "equation.diffusion", "pi/");
  await reach(page, "error");
  assert.ok(await shape(page, "wave").isDisabled());
  assert.equal(await point(page, 1).count(), 0);
});

browserTest("in real units the solution decays by the integral of the shape", async ({ open }) => {
  const rod = "#preset=nafems-t3&boundary.right.value=0&equation.initial=100*sin(10*pi*x)&domain.t_end=240&probe=0.05&time=60";
  const page = await open(rod);
  const rate = (35 / (440.5 * 7200)) * (10 * Math.PI) ** 2;
  for (const [name, mean] of [["wave", 1 + 1 / Math.PI], ["switch", 0.5], ["ramp", 0.625], ["constant", 1]]) {
    await shape(page, name).check();
    await assertProbe(page, 100 * Math.exp(-rate * mean * 60), 0.1);
  }
});

browserTest("a pair of diffusions, one of which varies in space, takes shapes and points", async ({ open }) => {
  const page = await open(`${QUICK}&equation.diffusion.x=${encodeURIComponent("1 + x")}`);
  const both = async () => [await formula(page, ".x"), await formula(page, ".y")];
  await shape(page, "ramp").check();
  assert.deepEqual(await both(), ["(1 + x)*table(t, 0,0.5, 1,1.5)", "pi/Pe*table(t, 0,0.5, 1,1.5)"]);
  await done(page);
  // The points lie on the top of the band, where 1 + x is 2.
  assertNear([parseFloat(await point(page, 5).getAttribute("aria-valuetext"))], [3], 0.03);
  await drag(page, 5, 0, -0.5);
  const [alongX, alongY] = await both();
  assert.match(alongX, /^\(1 \+ x\)\*table\(.*, 1,0\.[45]\d*\)$/);
  assert.equal(alongY, alongX.replace("(1 + x)", "pi/Pe"));
  await shape(page, "constant").check();
  assert.deepEqual(await both(), ["1 + x", "pi/Pe"]);
});

browserTest("a dragged point follows the mouse, stays positive, is one undo and is in the link", async ({ open }) => {
  const page = await open(QUICK);
  const start = await centre(page, 2);
  await page.mouse.click(start.x, start.y);
  assert.equal(await formula(page), "pi/Pe");

  await drag(page, 2, 0.1, 0.25);
  assert.match(await formula(page), /^pi\/Pe\*table/);
  assertNear((await rows(page))[1], [0.35, 1.5], 0.03);
  const [end, frame] = [await centre(page, 2), await page.locator("#diffusion-points").boundingBox()];
  assertNear([end.x, end.y], [start.x + 0.1 * frame.width, start.y - 0.25 * frame.height], 2);
  assert.equal(await page.locator("#diffusion-shapes :checked").count(), 0);
  const first = await formula(page);

  await drag(page, 4, -0.7, -2);
  assert.deepEqual((await rows(page))[3], [0.5, 0.04]);
  await done(page);
  await button(page, "Undo").click();
  assert.equal(await formula(page), first);
  await button(page, "Undo").click();
  assert.equal(await formula(page), "pi/Pe");

  await page.waitForFunction(() => !location.hash.includes("preset"));
  await done(page);
  const address = page.url();
  await page.mouse.dblclick(frame.x + 0.6 * frame.width, frame.y + 0.75 * frame.height);
  assertNear((await rows(page))[3], [0.6, 0.5], 0.03);
  await point(page, 2).dblclick();
  assert.equal((await rows(page)).length, 5);
  await nextAddress(page, address);
  await button(page, "Copy link").click();
  const shared = await open(await page.evaluate(() => navigator.clipboard.readText()));
  await done(shared);
  assert.equal(await formula(shared), await formula(page));
});

browserTest("the keyboard moves, adds and removes points", async ({ open }) => {
  const page = await open(QUICK);
  await point(page, 2).focus();
  for (const key of ["ArrowUp", "ArrowUp", "ArrowRight", "ArrowRight", "+"]) await page.keyboard.press(key);
  assertNear((await rows(page)).slice(1, 3).flat(), [0.3, 1.1, 0.4, 1.05], 0.002);
  assert.equal(await point(page, 2).getAttribute("aria-valuetext"), "0.691 at t = 0.3");
  for (const key of ["Delete", "Shift+Tab", "ArrowRight", "Delete", "ArrowDown"]) await page.keyboard.press(key);
  assert.equal(await formula(page), "pi/Pe*table(t, 0,0.95, 0.4,1.05, 0.5,1, 0.75,1, 1,1)");
  await done(page);
});

browserTest("a finger drags a point, and not the page", async ({ open }) => {
  const page = await open(QUICK, { viewport: PHONE, hasTouch: true, isMobile: true });
  const { x, y } = await centre(page, 3);
  const screen = await page.context().newCDPSession(page);
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
  for (const up of [10, 20, 30]) await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x, y: y - up }] });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await frames(page);
  const { height } = await page.locator("#diffusion-points").boundingBox();
  assertNear((await rows(page))[2], [0.5, 1 + (2 * 30) / height], 0.03);
  await button(page, "Undo").tap();
  assert.equal(await formula(page), "pi/Pe");
});

browserTest("a formula in t and a measured table are kept under a shape", async ({ open }) => {
  const page = await open("#preset=oscillating&mesh.x=8&mesh.y=8&mesh.t=64&frequency=2");
  await shape(page, "ramp").check();
  assert.equal(await formula(page), "(mean + amplitude*sin(2*pi*frequency*t))*table(t, 0,0.5, 1,1.5)");
  await shape(page, "as typed").check();

  await enter(page, "equation.diffusion", "table(t, 0,2e-5, 1,8e-5)");
  await drag(page, 1, 0, 0.4);
  assertNear((await rows(page)).map((row) => row[1]), [6e-5, 8e-5], 2e-6);
  const drawn = await formula(page);
  await shape(page, "wave").check();
  assert.equal(await formula(page), `${drawn}*(1 + 0.5*sin(2*pi*t/0.5))`);
});
