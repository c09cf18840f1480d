// What every plot does: values on request, pictures to download, and a sharp image at any size.

import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import { canvas, data, picture, summary } from "./actions.js";
import { PHONE, browserTest, done, download } from "./harness/index.js";

/** u = sin(πx) sin(πy) at all times, on a mesh that has nodes at the quarter points. */
const STEADY =
  "#preset=rank-one&mesh.x=16&mesh.y=16&mesh.t=8&equation.diffusion=1&equation.initial=sin(pi*x)*sin(pi*y)" +
  "&equation.source=2*pi^2*sin(pi*x)*sin(pi*y)";
const OSCILLATING = "#preset=oscillating&mesh.x=8&mesh.y=8&mesh.t=512";

/** The lines of a plot's read-out, with italic letters and minus signs made plain. */
async function readout(page, name) {
  const lines = page.locator(`[data-plot="${name}"] .plot-readout > div`);
  await lines.first().waitFor();
  return (await lines.allTextContents()).map((line) => line.normalize("NFKC").replaceAll("−", "-"));
}

/** The numbers after the equals signs of a read-out. */
const values = (lines) => [...lines.join(" ").matchAll(/= (-?[\d.]+)(?:×10(-?\d+))?/g)].map(([, digits, power]) => digits * 10 ** (power ?? 0));

async function save(page, name, format) {
  await canvas(page, name).hover();
  return download(page, () => page.click(`[data-plot="${name}"] [data-format="${format}"]`));
}

/** The chunks of a PNG file, each checked against its checksum. */
function chunks(png) {
  const found = [];
  for (let at = 8; at < png.length; ) {
    const end = at + 8 + png.readUInt32BE(at);
    assert.equal(png.readUInt32BE(end), crc32(png.subarray(at + 4, end)));
    found.push({ type: png.toString("latin1", at + 4, at + 8), text: png.toString("utf8", at + 8, end) });
    at = end + 4;
  }
  return found;
}

browserTest("the pointer reads a field's value, and a tap does too", async ({ open }) => {
  for (const hasTouch of [false, true]) {
    const page = await open(STEADY, hasTouch ? { hasTouch, viewport: PHONE } : {});
    await done(page);
    await picture(page, "solution");
    const plot = canvas(page, "solution");
    const { width, height } = await plot.boundingBox();
    const position = { x: 0.4 * width, y: 0.3 * height };
    await (hasTouch ? plot.tap({ position }) : plot.hover({ position }));
    const [x, y, u] = values(await readout(page, "solution"));
    assert.ok(x > 0.1 && x < 0.5 && y > 0.5 && y < 0.9, `${x}, ${y}`);
    assert.ok(Math.abs(u - Math.sin(Math.PI * x) * Math.sin(Math.PI * y)) < 0.015, `${u} at ${x}, ${y}`);
  }
});

browserTest("arrow keys walk along a curve to its last point", async ({ open }) => {
  const page = await open(`${OSCILLATING}&panel=bound`);
  const { rank } = await done(page);
  await summary(page, "sweeps", new RegExp(` at ${rank}\\.`));
  await canvas(page, "sweeps").focus();
  for (let press = 0; press <= rank; press++) await page.keyboard.press("ArrowRight");
  assert.deepEqual(values(await readout(page, "sweeps")).slice(-2), [rank, Number(await data(page, "sweeps"))]);
  await page.keyboard.press("ArrowLeft");
  assert.equal(values(await readout(page, "sweeps")).at(-2), rank - 1);
  await page.keyboard.press("Escape");
  await page.waitForSelector('[data-plot="sweeps"]:not([data-reading])');
});

browserTest("a PNG is whole, and its link gives the same result", async ({ open }) => {
  const page = await open(OSCILLATING);
  const { rank } = await done(page);
  const { name, bytes } = await save(page, "residual", "png");
  assert.equal(name, "pgd-residual.png");
  assert.ok(bytes.readUInt32BE(16) >= 1680, "wide enough for print");
  const link = chunks(bytes).find(({ text }) => text.startsWith("Source\0")).text.split("\0").at(-1);
  assert.equal((await done(await open(link))).rank, rank);
});

browserTest("an SVG is well formed, with its image, its text and its link", async ({ open }) => {
  const page = await open(OSCILLATING);
  const { rank } = await done(page);
  const { name, bytes } = await save(page, "solution", "svg");
  assert.equal(name, "pgd-solution.svg");
  const svg = await page.evaluate((text) => {
    const file = new DOMParser().parseFromString(text, "image/svg+xml");
    const all = (tag) => [...file.querySelectorAll(tag)];
    const texts = all("text").map((element) => element.textContent);
    return { errors: all("parsererror").length, images: all("image").length, texts, link: all("a")[0].href.baseVal };
  }, bytes.toString());
  assert.deepEqual([svg.errors, svg.images], [0, 2]);
  for (const label of ["x", "y", "0.4"]) assert.ok(svg.texts.includes(label), label);
  assert.equal((await done(await open(svg.link))).rank, rank);
});

browserTest("a plot follows its size, the pixel density and the theme", async ({ open }) => {
  const page = await open(OSCILLATING, { deviceScaleFactor: 2 });
  await done(page);
  const element = await canvas(page, "residual").elementHandle();
  const sharp = (plot) => Math.abs(plot.width - 2 * plot.getBoundingClientRect().width) <= 1;
  await page.waitForFunction(sharp, element);
  const wide = await element.evaluate((plot) => plot.width);
  await page.setViewportSize({ width: 1200, height: 800 });
  await page.waitForFunction(([plot, before]) => plot.width !== before, [element, wide]);
  await page.waitForFunction(sharp, element);

  const light = await picture(page, "residual");
  await page.emulateMedia({ colorScheme: "dark" });
  await page.waitForSelector('html[data-theme="dark"]');
  assert.notEqual(await picture(page, "residual"), light);
});
