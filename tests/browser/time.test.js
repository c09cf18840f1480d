// Time on the page: uneven cells, the logarithmic axis, and colour bars that hold every value.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, canvas, nextAddress, picture, slide, summary } from "./actions.js";
import { browserTest, done, download, reach } from "./harness/index.js";

/** A link to a problem on the unit interval, with these settings. */
const rod = (/** @type {string} */ settings) => `#preset=hot-spot&equation.diffusion=1&equation.source=0&solver.strategy=subspace&${settings}`;
const QUENCH = rod("equation.initial=20&boundary.left.value=100&boundary.right.value=20&mesh.x=400&mesh.t=1000");

/**
 * The texts of a plot's SVG picture.
 * @param {import("playwright-core").Page} page
 * @param {string} name
 * @returns {Promise<string[]>}
 */
async function labels(page, name) {
  const plot = page.locator(`[data-plot="${name}"]`);
  await plot.hover();
  const { bytes } = await download(page, () => plot.getByRole("button", { name: /SVG/ }).click());
  return [...bytes.toString().matchAll(/<text.*?<\/text>/gs)].map(([text]) => text.replace(/<.*?>/g, ""));
}

/**
 * For `before`: lets a test hand the page news of the latest run, as `window.tell(news)`, and keeps
 * requests from the solver while `window.hold` is set.
 * @param {import("playwright-core").Page} page
 */
function standInForSolver(page) {
  return page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (request) {
      window.tell = (news) => this.dispatchEvent(new MessageEvent("message", { data: [{ revision: request.revision, news }] }));
      if (window.hold) queueMicrotask(() => window.tell("Started"));
      else post.call(this, request);
    };
  });
}

browserTest("the logarithmic axis reaches every plot over time, the slider and the link", async ({ open }) => {
  const page = await open(`${QUENCH}&domain.t_end=1`);
  await done(page);
  const names = ["solution", "trace", "time-mode", "diffusion"];
  const linear = [];
  for (const name of names) linear.push(await picture(page, name));
  const before = page.url();
  await page.getByLabel("log time axis").check();
  const link = await nextAddress(page, before);
  assert.match(link, /&time\.scale=log/);
  for (const [index, name] of names.entries()) assert.notEqual(await picture(page, name), linear[index], name);
  await summary(page, "trace", /at 0\.001 to/);

  await slide(page.locator("#time"), -2);
  assert.equal(await page.locator("#time-value").innerText(), "t = 0.01");
  await slide(page.locator("#time"), -3);
  assert.equal(await page.locator("#time-value").innerText(), "t = 0");

  const copy = await open(link);
  await done(copy);
  assert.ok(await copy.getByLabel("log time axis").isChecked());
});

browserTest("the colour bar names an overshoot that the image is too coarse to show", async ({ open }) => {
  const page = await open(`${QUENCH}&time=0`);
  await done(page);
  const [, lowest] = /between (\S+) and/.exec(await summary(page, "profile", /between/));
  assert.ok(Number(lowest.replace("−", "-")) < 20, `${lowest} is not below the data`);
  await slide(page.locator("#time"), 0.2);
  assert.match(await summary(page, "solution", /Values/), new RegExp(`from ${lowest} to`));
  assert.ok((await labels(page, "solution")).includes(lowest));
});

browserTest("a long preparation is named, and the cells move while they are placed", async ({ open }) => {
  const page = await open(`${SMALL}${UNCHECKED}&panel=mesh`, { before: standInForSolver });
  await done(page);
  assert.ok(await page.locator("#time-strip").isHidden());
  await page.evaluate(() => (window.hold = true));
  await page.getByLabel("Adapt the time cells").check();
  await reach(page, "solving");
  for (const middle of [0.5, 0.125]) {
    const status = { activity: { Placing: { nodes: [0, middle, 1], uniform: false, largest_exponent: 0 } }, share: 0.25 };
    await page.evaluate((status) => window.tell({ Preparing: status }), status);
    assert.equal(await page.locator("#time-ticks").getAttribute("d"), `M0 0v1M${1000 * middle} 0v1M1000 0v1`);
  }
  await page.locator("#status").filter({ hasText: /Placing the time cells…\s25%/ }).waitFor();
  await summary(page, "time-cells", /from 0\.125 at 0 to 0\.875 at 1/);

  // News that follows its request at once is not put into words.
  const words = await page.evaluate(async () => {
    document.getElementById("adapt").click();
    window.tell({ Preparing: { activity: "Assembling", share: 0 } });
    await Promise.resolve();
    return document.getElementById("status").textContent;
  });
  assert.match(words, /^Solving…/);
  assert.ok(await page.locator("#time-strip").isHidden());
});

browserTest("adapted cells resolve a fast start, and it is read at the right times", async ({ open }) => {
  const page = await open(rod("equation.initial=sin(pi*x)&domain.t_end=100&mesh.t=200&panel=mesh&time=0.1"));
  await done(page);
  await page.evaluate(() => {
    window.strips = new Set();
    const ticks = document.getElementById("time-ticks");
    new MutationObserver(() => window.strips.add(ticks.getAttribute("d"))).observe(ticks, { attributes: true });
  });
  await page.getByLabel("Adapt the time cells").check();
  await done(page);
  assert.ok((await page.evaluate(() => window.strips.size)) > 2, "the cells moved");
  const now = Number(/now (\S+)\./.exec(await page.locator("#trace-hint").innerText())[1]);
  assert.ok(Math.abs(now - Math.exp(-0.1 * Math.PI ** 2)) < 2e-3, `u(1/2, 0.1) = ${now}`);

  // On a logarithmic axis, the middle of the image is halfway between the first node and T.
  await page.getByLabel("log time axis").check();
  await picture(page, "solution");
  await canvas(page, "solution").press("ArrowUp");
  const reading = await page.locator('[data-plot="solution"]').innerText();
  const [x, t, u] = [...reading.matchAll(/= ([\d.]+)/g)].map((match) => Number(match[1]));
  assert.ok(t < 1 && Math.abs(u - Math.sin(Math.PI * x) * Math.exp(-t * Math.PI ** 2)) < 2e-3, reading);
});

browserTest("a solution that grows to 10²⁶⁰ is drawn and read at every time", async ({ open }) => {
  const page = await open(rod("equation.initial=sin(pi*x)&equation.reaction=-(pi^2%2B600)&time=0.25"));
  await done(page);
  await summary(page, "solution", /to [\d.]+×10²⁶⁰/);
  await summary(page, "profile", /and [\d.]+×10⁶⁵/);
  assert.ok((await labels(page, "profile")).some((label) => label.endsWith("1065")));
  assert.match(await page.locator("#trace-hint").innerText(), /now [\d.]+×10⁶⁵/);
});

browserTest("hints name y only in two dimensions", async ({ open }) => {
  for (const [link, variables] of [[SMALL, "x, y, t"], [QUENCH, "x, t"]]) {
    const page = await open(`${link}&panel=equation`);
    await done(page);
    const text = await page.locator("aside").innerText();
    assert.ok(text.includes(`Any formula in ${variables} and`));
  }
});
