import assert from "node:assert/strict";
import { browserTest, done, download, reach } from "./harness/index.js";

/** One dimension, with a lifting. NAFEMS T3's published value is 36.6 at x = 0.08, t = 32. */
const LINK = "#preset=nafems-t3";

/** The files of an uncompressed zip archive, by name. */
function unzip(bytes) {
  const files = {};
  for (let at = 0; bytes.readUInt32LE(at) === 0x04034b50; ) {
    const name = at + 30 + bytes.readUInt16LE(at + 26);
    const start = name + bytes.readUInt16LE(at + 28);
    const end = start + bytes.readUInt32LE(at + 18);
    files[bytes.toString("utf8", at + 30, name)] = bytes.subarray(start, end);
    at = end;
  }
  return files;
}

/** The numbers of a .npy file. */
const numbers = (npy) => [...new Float64Array(new Uint8Array(npy.subarray(10 + npy.readUInt16LE(8))).buffer)];

async function openDialog(open, link) {
  const page = await open(link);
  await reach(page, "done", "paused", "error");
  await page.getByRole("button", { name: "Export", exact: true }).click();
  return page;
}

const save = (page, name) => download(page, () => page.getByRole("button", { name }).click());

browserTest("the history has a row for each rank, and a link that gives the same run", async ({ open }) => {
  const page = await openDialog(open, "#preset=rotating&Pe=3");
  const { rank } = await done(page);
  const { name, bytes } = await save(page, "Save CSV");
  assert.match(name, /^rotating.*-history\.csv$/);
  assert.match(bytes.toString(), /^\ufeffrank,sweeps,/);
  const ranks = bytes.toString().match(/^\d+(?=,)/gm).map(Number);
  assert.deepEqual(ranks, Array.from({ length: rank }, (_, index) => index + 1));
  const [link] = bytes.toString().match(/http[^\s",]+/);
  assert.equal((await done(await open(link))).rank, rank);
});

browserTest("the modes of the .npz file add up to the published value", async ({ open, site }) => {
  const page = await openDialog(open, LINK);
  const files = unzip((await save(page, "Save .npz")).bytes);
  const [x, t] = ["x", "t"].map((axis) => numbers(files[`${axis}.npy`]));
  const [node, time] = [x.findIndex((x) => Math.abs(x - 0.08) < 1e-9), t.indexOf(32)];
  let sum = 0;
  for (const prefix of ["", "lifting_"]) {
    const [weights, space, course] = ["weights", "space", "time"].map((name) => numbers(files[`${prefix}${name}.npy`]));
    weights.forEach((weight, mode) => (sum += weight * space[mode * x.length + node] * course[mode * t.length + time]));
  }
  assert.ok(Math.abs(sum - 36.6) < 0.05, `u = ${sum}`);
  assert.ok(files["link.npy"].toString("latin1").replaceAll("\0", "").includes(`${site.url}#v1-`));
});

browserTest("the VTK series has the frames asked for, and a bad count is refused", async ({ open, site }) => {
  const page = await openDialog(open, LINK);
  for (const [count, cause] of [["many", "whole number"], ["1", "from 2 to 10000 frames"]]) {
    await page.fill("#export-frames", count);
    await page.getByRole("button", { name: "Save VTK" }).click();
    await page.locator("#export-status").filter({ hasText: cause }).waitFor();
  }
  await page.fill("#export-frames", "5");
  const files = unzip((await save(page, "Save VTK")).bytes);
  const index = files["solution.pvd"].toString();
  const frames = [...index.matchAll(/timestep="(.*?)" file="(.*?)"/g)];
  assert.deepEqual(frames.map(([, time]) => Number(time)), [0, 8, 16, 24, 32]);
  for (const [, , name] of frames) assert.match(files[name].toString(), /<VTKFile type="ImageData"/);
  assert.ok(index.includes(`${site.url}#v1-`));
});

browserTest("a result that is missing or unfinished is never passed off as whole", async ({ open }) => {
  const faulty = await openDialog(open, "#preset=heat&equation.diffusion=-1");
  assert.ok(await faulty.getByRole("button", { name: "Save CSV" }).isDisabled());
  const paused = await openDialog(open, `${LINK}&pace=step`);
  assert.match(await paused.locator("#export-note").innerText(), /not finished/);
});

browserTest("a study's CSV has one byte-order mark, and its JSON none", async ({ open }) => {
  const page = await open("#preset=rotating&Pe=5&mesh.x=8&mesh.y=8&mesh.t=32&view=studies&study=methods");
  const report = page.locator('[data-report="methods"][data-job="done"]');
  const saved = async (name) => `${(await download(page, () => report.getByRole("button", { name }).click())).bytes}`;
  assert.match(await saved("CSV"), /^\ufeff\w/);
  assert.match(await saved("JSON"), /^\{/);
});

browserTest("a series whose files would take over 1 GB is refused", async ({ open }) => {
  const page = await openDialog(open, "#preset=rank-one&equation.exact=&equation.initial=0&mesh.x=512&mesh.y=512&mesh.t=470&page.check=0");
  await page.fill("#export-frames", "471");
  await page.getByRole("button", { name: "Save VTK" }).click();
  await page.locator("#export-status").filter({ hasText: /would take 1\.32\d GB/ }).waitFor();
});

browserTest("a PNG states its resolution", async ({ open }) => {
  const page = await open(LINK);
  await done(page);
  const plot = page.locator('[data-plot="residual"]');
  await plot.hover();
  const { bytes } = await download(page, () => plot.locator('[data-format="png"]').click());
  const data = bytes.indexOf("pHYs") + 4;
  const dotsPerInch = [data, data + 4].map((at) => Math.round(0.0254 * bytes.readUInt32BE(at)));
  assert.deepEqual([...dotsPerInch, bytes[data + 8]], [288, 288, 1]);
});
