// Posing a problem through the controls: sides, shapes, geometries, further terms and pasted data.

import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { assertProbe, box, button, enter, side, summary } from "./actions.js";
import { browserTest, done, reach } from "./harness/index.js";

/** @typedef {import("playwright-core").Page} Page */

const START = "#preset=rank-one&mesh.x=8&equation.exact=&panel=domain,equation";
const PLATE = `${START}&mesh.y=8&mesh.t=32`;
const ROD = `${START}&domain.y=&equation.initial=0&equation.diffusion=1&domain.t_end=40&mesh.adapt=true`;

/** @type {(page: Page) => Promise<string>} What each boundary on show is set to. */
const choices = async (page) => (await page.locator("[data-side]:visible").evaluateAll((lists) => lists.map((list) => list.value))).join(" ");

/** @type {(page: Page) => Promise<string>} The conditions under the equation, without invisible operators. */
const stated = async (page) => (await page.locator("#definitions").textContent()).replace(/[\u2061\u2062]/g, "");

/** @type {(page: Page, key: string) => import("playwright-core").Locator} */
const mistake = (page, key) => page.locator(`[data-formula="${key}"] > .mistake`);

/** @type {(page: Page, key: string, text: string) => Promise<void>} Pastes at the end of a box. */
async function paste(page, key, text) {
  await page.evaluate((columns) => navigator.clipboard.writeText(columns), text);
  await box(page, key).press("Control+End");
  await box(page, key).press("Control+v");
}

browserTest("a cooled plate with a hole, built through the controls, cools as Newton's law says", async ({ open }) => {
  const page = await open("#preset=rank-one");
  await page.getByText("Domain and sides").click();
  await page.locator("#equation-panel > summary").click();
  await page.getByLabel("A capacity in").check();
  const typed = {
    "equation.exact": "",
    "domain.x.max": "3",
    "domain.y.max": "2",
    "domain.t_end": "8",
    "equation.capacity": "5",
    "equation.diffusion": "1000",
    "equation.initial": "100",
    "mesh.x": "48",
    "mesh.y": "32",
  };
  for (const [key, text] of Object.entries(typed)) await enter(page, key, text);
  await page.getByLabel("Shape", { exact: true }).selectOption("a plate with a hole");
  assert.equal(await box(page, "domain.inside").inputValue(), "(x - 1.5)^2 + (y - 1)^2 > 0.5^2");
  await side(page, "bottom").selectOption("insulated");
  for (const [name, h] of [["left", "1"], ["right", "1"], ["top", "1"], ["edge", "2"]]) {
    await side(page, name).selectOption("cooled");
    await enter(page, `boundary.${name}.flux.coefficient`, h);
    await enter(page, `boundary.${name}.flux.surroundings`, "20");
  }
  // So good a conductor stays uniform. The staircase's length, 4 in place of π, would give 45.3.
  const rate = (7 + 2 * Math.PI) / (5 * (6 - Math.PI / 4));
  await assertProbe(page, 20 + 80 * Math.exp(-rate * 2), 0.3);
  assert.match(await stated(page), /C=5.*shape.*u=1\(20−u\) left, right, top.*u=0 bottom.*u=2\(20−u\) edge/);
  assert.match(await page.locator("#sketch").getAttribute("aria-label"), /plate with a hole.*bottom side: insulated.*edge: cooled/);
});

browserTest("each kind of side gives its own steady state, and keeps its formulas", async ({ open }) => {
  const page = await open(`${ROD}&probe=1&time=40&boundary.left.value=10`);
  const right = side(page, "right");
  await enter(page, "boundary.right.value", "4");
  await assertProbe(page, 4, 0.01);
  await right.selectOption("insulated");
  await assertProbe(page, 10, 0.05);
  await right.selectOption("flux");
  await enter(page, "boundary.right.flux", "3");
  await assertProbe(page, 13, 0.05);
  await right.selectOption("cooled");
  await enter(page, "boundary.right.flux.coefficient", "1 + 2");
  await enter(page, "boundary.right.flux.surroundings", "50");
  await assertProbe(page, 40, 0.05);

  await enter(page, "equation.initial", "2 + sin(2pi x)");
  await right.selectOption("periodic");
  assert.match(await page.locator("#toast").innerText(), /Set aside.*left side/);
  await assertProbe(page, 2, 0.01);
  assert.equal(await choices(page), "periodic periodic");
  assert.match(await stated(page), /periodic in x$/);

  for (const [choice, value] of [["flux", 13], ["value", 4], ["cooled", 40]]) {
    await right.selectOption(choice);
    await assertProbe(page, value, 0.05);
  }
  await button(page, "Undo").click();
  assert.equal(await choices(page), "value value");
});

browserTest("a side is held on a part, and one dimension sets aside what it cannot have", async ({ open }) => {
  const page = await open(`${PLATE}&equation.initial=0&probe=0,0.25`);
  await side(page, "left").selectOption("partial");
  await enter(page, "boundary.left.value", "7");
  await enter(page, "boundary.left.where", "");
  await mistake(page, "boundary.left.where").getByText("type a condition").waitFor();
  await enter(page, "boundary.left.where", "y <= 0.5");
  await assertProbe(page, 7, 0.01);
  await page.getByLabel("A diffusion for each axis").check();
  await enter(page, "equation.diffusion.y", "3");
  await side(page, "top").selectOption("insulated");
  await done(page);
  const whole = await stated(page);
  assert.match(whole, /μy=3.*u=7 left, where y≤0.5μn∂nu=0 left, elsewhere/);

  await page.getByRole("radio", { name: "Interval (1D)" }).check();
  assert.match(await page.locator("#toast").innerText(), /diffusion in y, left side, top side/);
  await done(page);
  assert.equal(await choices(page), "value value");
  await page.getByRole("radio", { name: "Rectangle (2D)" }).check();
  await done(page);
  assert.equal(await stated(page), whole);
});

browserTest("a typed flux stays in its box, and a misused unknown is explained", async ({ open }) => {
  const page = await open(`${ROD}&probe=1&time=40&boundary.left.flux=0`);
  await side(page, "right").selectOption("flux");
  const flux = "boundary.right.flux";
  await enter(page, flux, "-0.001*(u-20)");
  await assertProbe(page, 20 * (1 - Math.exp(-0.04)), 0.01);
  assert.equal(await choices(page), "insulated flux");

  for (const text of ["1 - u^4", "1 - T^4"]) {
    await enter(page, flux, text);
    await reach(page, "error");
    assert.match(await mistake(page, flux).innerText(), /linear problems/);
    assert.equal(await page.getByRole("button", { name: /Make u|Write t/ }).count(), 0);
  }
  await enter(page, flux, "2*(20 - T)");
  await button(page, "Write u").click();
  await done(page);
  assert.equal(await box(page, flux).inputValue(), "2*(20 - u)");
  assert.equal(await choices(page), "insulated flux");

  await side(page, "right").selectOption("cooled");
  for (const [part, text, cause] of [["coefficient", "1) + (2", /bracket|\)/], ["coefficient", "u", /cannot depend on u/], ["surroundings", "air", /air/]]) {
    await enter(page, `${flux}.${part}`, text);
    await mistake(page, `${flux}.${part}`).locator("p", { hasText: cause }).waitFor();
  }
  await button(page, "Make air a slider").click();
  await assertProbe(page, 1, 0.01);
});

browserTest("a contradiction is named at its control, and can be mended there", async ({ open }) => {
  for (const [keys, name, cause] of [
    ["domain.periodic=x&boundary.right.value=5", "Right side", /periodic side takes no condition/],
    ["domain.geometry=cylindrical&boundary.left.value=5", "Left side", /axis of the cylinder/],
    ["boundary.edge.flux=5", "Shape’s edge", /no shape/],
  ]) {
    const page = await open(`${PLATE}&${keys}`);
    const group = page.getByRole("group", { name, exact: true });
    await group.getByText(cause).waitFor();
    await group.getByRole("button", { name: "Remove the condition" }).click();
    await done(page);
  }

  const page = await open(`${ROD}&boundary.left.value=5`);
  await page.getByLabel("Geometry").selectOption("spherical");
  await done(page);
  assert.equal(await choices(page), "axis value");
  await page.getByRole("radio", { name: "Rectangle (2D)" }).check();
  await page.locator("#geometry-field").getByText("a sphere has only its radius").waitFor();
  await page.getByLabel("Geometry").selectOption("cartesian");
  await done(page);
  assert.equal(await box(page, "boundary.left.value").inputValue(), "5");

  await page.getByLabel("Shape", { exact: true }).selectOption("own");
  await enter(page, "domain.inside", "x > 7");
  await mistake(page, "domain.inside").getByText("the shape is empty").waitFor();
});

browserTest("pasted columns become a table", async ({ open }) => {
  const page = await open(`${ROD}&probe=0&time=30`);
  const value = "boundary.left.value";
  await paste(page, value, "Zeit;Temperatur\r\n0;20,5\r\n40;60,5\r\n");
  assert.equal(await box(page, value).inputValue(), "table(t, 0,20.5, 40,60.5)");
  await assertProbe(page, 50.5, 0.01);

  await box(page, value).fill("2*");
  await paste(page, value, "0\t1,250\n40\t2,250");
  await mistake(page, value).getByRole("button", { name: "Write 1.25", exact: true }).click();
  await assertProbe(page, 4, 0.01);

  await paste(page, value, "0\t1\n2\t1\n1\t1");
  await mistake(page, value).getByText(/line 3 .* out of order/).waitFor();
  assert.equal(await box(page, value).inputValue(), "2*table(t, 0,1.25, 40,2.25)");

  await paste(page, "equation.initial", "0\t0\n1\t3");
  assert.equal(await box(page, "equation.initial").inputValue(), "table(x, 0,0, 1,3)");
  await paste(page, "equation.diffusion", "0\t1\n40\t2");
  assert.equal(await box(page, "equation.diffusion").inputValue(), "table(t, 0,1, 40,2)");
  await box(page, "equation.source").fill("");
  await paste(page, "equation.source", "sin(t)");
  assert.equal(await box(page, "equation.source").inputValue(), "sin(t)");

  await paste(page, value, Array.from({ length: 2001 }, (_, row) => `${row / 50}\t${row}`).join("\n"));
  await assertProbe(page, 1500, 1);
  assert.match(await stated(page), /table\(t;0↦0,0.02↦1,…,40↦2000\) left/);
  assert.ok((await page.locator(`[data-formula="${value}"]`).boundingBox()).height < 200);
  assert.ok(await page.locator(".controls").evaluate((sidebar) => sidebar.scrollWidth <= sidebar.clientWidth));
  await summary(page, "solution", /Values from/);
});

/** For each reference problem: its boundaries, the options in force, and a part of its statement. */
const POSED = {
  "cooled-plate": ["value value cooled cooled", "cartesian none", /u=−0.25\(u−25\) bottom, top/],
  disc: ["value", "cartesian disc", /shape x2\+y2<1u=0 edge$/],
  "four-clays": ["value value", "cartesian none capacity", /^C∂u∂t/],
  grain: ["axis flux", "spherical none", /1x2∂∂x\(x2μ∂u∂x\).*sphere/],
  "l-shape": ["value value value value value", "cartesian own", /shape/],
  put: ["value value", "cartesian none", /\+c∂u∂x\+σu/],
  quench: ["axis cooled insulated cooled", "cylindrical none capacity", /1x∂∂x\(xμ∂u∂x\)−∂∂y.*right, top/],
  ring: ["periodic periodic", "cartesian none conservative", /∂∂x\(cu\).*periodic in x/],
  "smith-hutton": ["value value partial value", "cartesian none", /bottom, where x≤0/],
  trap: ["insulated insulated", "cartesian none conservative", /μ∂nu−cnu=0 left, right/],
  wood: ["insulated insulated insulated insulated", "cartesian none per-axis", /μx=0.1μy=0.01/],
};

browserTest("every posed reference problem opens with the right choices", async ({ open }) => {
  const folder = new URL("../reference/", import.meta.url);
  const names = (await readdir(folder)).flatMap((file) => /^posed-(.*)\.json$/.exec(file)?.[1] ?? []);
  assert.deepEqual(names.sort(), Object.keys(POSED));
  const page = await open(`${PLATE}&pace=step`);
  await reach(page, "paused");
  for (const [title, [sides, options, statement]] of Object.entries(POSED)) {
    const { problem } = JSON.parse(await readFile(new URL(`posed-${title}.json`, folder), "utf8"));
    const buffer = Buffer.from(JSON.stringify({ ...problem, title }));
    await page.locator("#file").setInputFiles({ name: "posed.json", mimeType: "application/json", buffer });
    await page.waitForFunction((name) => document.title.startsWith(name), title);
    await reach(page, "paused", "done");
    assert.equal(await choices(page), sides, title);
    const inForce = await page.$$eval("#geometry, #shape, #equation-panel :checked", (controls) =>
      controls.map((control) => (control.type === "checkbox" ? control.id : control.value)),
    );
    assert.deepEqual(inForce.sort(), options.split(" ").sort(), title);
    assert.match((await page.locator("#equation").textContent()) + (await stated(page)), statement);
  }
});

browserTest("the picker lists the presets by theme", async ({ open }) => {
  const page = await open(PLATE);
  await done(page);
  assert.equal(await page.locator("#preset > optgroup:has([value=heat])").getAttribute("label"), "The paper's cases");
  assert.equal(await page.locator("#preset > option").count(), 1);
});
