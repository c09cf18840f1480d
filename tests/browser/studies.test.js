// The Studies view: each study to its end, and what can be done on the way.

import assert from "node:assert/strict";
import { canvas, enter, nextAddress, summary } from "./actions.js";
import { browserTest, done, download } from "./harness/index.js";

const SMALL = "#preset=rotating&Pe=5&mesh.x=8&mesh.y=8&mesh.t=32&view=studies";
const SWEEP = `${SMALL}&study=rank&study.from=2&study.to=50&study.points=3&study.strategy=greedy`;

/** How the sentence that ends each study begins. */
const CONCLUSIONS = {
  methods: /^Methods 1, 2 and 3 end at ranks \d/,
  errors: /^Methods 2 and 3 end \d/,
  convergence: /Method 1/,
  cost: /^In the median, Method 1 solves \d/,
  rank: /^The solution itself needs a rank of \d/,
  stability: /CFL number of \d/,
};

/** Waits until a study is in this phase with results that are up to date, and returns its report. */
async function phase(page, study, job) {
  const report = page.locator(`[data-report="${study}"][data-job="${job}"]:not([data-stale])`);
  await report.waitFor();
  return report;
}

const save = (page, report, name) => download(page, () => report.getByRole("button", { name, exact: true }).click());

browserTest("each study runs to its end at one click, and fills every plot", async ({ open }) => {
  const page = await open(`${SMALL}&solver.max_rank=15`);
  await page.waitForSelector("[data-study]");
  const studies = await page.$$eval("[data-study]", (buttons) => buttons.map((button) => button.dataset.study));
  assert.deepEqual(studies, ["methods", "errors", "convergence", "cost", "rank", "stability"]);
  for (const study of studies) {
    await page.click(`[data-study="${study}"]`);
    const report = await phase(page, study, "done");
    const names = await report.locator(".report-figures .plot").evaluateAll((plots) => plots.map((plot) => plot.dataset.plot));
    assert.ok(names.length > 0, study);
    for (const name of names) await summary(page, name, / goes from /);
    for (const hint of await report.locator("figcaption .hint").allTextContents()) assert.match(hint, /\w.*\.$/);
    assert.match(await report.locator(".report-results > :last-child").textContent(), CONCLUSIONS[study]);
  }
  assert.equal(await page.locator('[data-report="methods"] .report-modes > li').count(), 18);
});

browserTest("a long study fills as it runs; cancelling ends its worker and keeps its points", async ({ open }) => {
  const page = await open("#preset=rotating&Pe=5&view=studies&study=cost&study.seeds=1000");
  const early = await summary(page, "cost-ranks", / goes from /);
  await page.waitForFunction(([plot, old]) => plot.ariaLabel !== old, [await canvas(page, "cost-ranks").elementHandle(), early]);
  const running = await phase(page, "cost", "running");
  const fraction = await running.locator("progress").evaluate((bar) => bar.value);
  assert.ok(fraction > 0 && fraction < 1, `${fraction}`);

  const closed = Promise.any(page.workers().map((worker) => worker.waitForEvent("close")));
  await running.getByRole("button", { name: "Cancel" }).click();
  await closed;
  const report = await phase(page, "cost", "cancelled");
  assert.ok(await report.locator(".report-conclusion").isHidden());
  assert.match((await save(page, report, "CSV")).bytes.toString(), /^point,"ranks","Method 1",0,\d+,/m);
});

browserTest("the link holds a study with its options, and so do its files", async ({ open }) => {
  const page = await open(SWEEP);
  await phase(page, "rank", "done");
  const before = page.url();
  await page.getByLabel("Points", { exact: true }).fill("4");
  await page.keyboard.press("Enter");
  const link = await nextAddress(page, before);
  const { name, bytes } = await save(page, await phase(page, "rank", "done"), "JSON");
  const results = JSON.parse(bytes);
  assert.deepEqual([name, results.link, results.figures[0].series[0].points.length], ["pgd-rank.json", link, 4]);

  const again = await open(link);
  assert.deepEqual(JSON.parse((await save(again, await phase(again, "rank", "done"), "JSON")).bytes), results);
});

browserTest("a study's JSON has each method's modes once", async ({ open }) => {
  const page = await open(`${SMALL}&study=methods`);
  const { galleries } = JSON.parse((await save(page, await phase(page, "methods", "done"), "JSON")).bytes);
  assert.deepEqual(galleries.map(({ modes }) => [modes.length, modes[0].space.length, modes[0].time.length]), Array(3).fill([6, 81, 33]));
});

browserTest("a capped point says so, a click opens its run, and Back returns", async ({ open }) => {
  const page = await open(`${SWEEP}&solver.max_rank=10&study.accuracy=1e-2`);
  await phase(page, "rank", "done");
  await summary(page, "rank-rank", /hit the rank cap/);
  const plot = canvas(page, "rank-rank");
  const readout = page.locator('[data-plot="rank-rank"] .plot-readout');
  const { x, y, width } = await plot.boundingBox();
  await page.mouse.move(x + width - 20, y + 40);
  assert.match(await readout.textContent(), /greedy.*Pe = 50.*hit the rank cap/);
  const point = await readout.evaluate((box) => ["--x", "--y"].map((name) => parseFloat(getComputedStyle(box).getPropertyValue(name))));
  await page.mouse.click(x + point[0], y + point[1]);

  await page.waitForSelector("#solve");
  assert.equal((await done(page)).rank, 10);
  assert.equal(await page.getByRole("textbox", { name: /^Pe/ }).inputValue(), "50");
  await page.goBack();
  await phase(page, "rank", "done");
});

browserTest("a study follows the user's edits, and names what is wrong", async ({ open }) => {
  const page = await open(`${SMALL}&study=methods`);
  const report = await phase(page, "methods", "done");
  const name = await report.locator(".plot").first().getAttribute("data-plot");
  const first = await summary(page, name, / goes from /);

  await enter(page, "equation.diffusion", "1 - 2*t");
  const failed = page.locator('[data-report="methods"][data-job="failed"]');
  assert.match(await failed.getByRole("alert").textContent(), /diffusion/);
  await enter(page, "equation.diffusion", "1 + x*t");
  await phase(page, "methods", "done");
  assert.notEqual(await summary(page, name, / goes from /), first);

  const mistyped = await open(`${SMALL}&study=cost&study.seeds=many`);
  assert.match(await (await phase(mistyped, "cost", "failed")).getByRole("alert").textContent(), /seeds.*many/);
  const unknown = await open(`${SMALL}&study=%3Cb%3Espeed`);
  await unknown.getByText("There is no study named “<b>speed”").waitFor();
});

browserTest("published figures are labelled, and shown only for the paper's own cases", async ({ open }) => {
  const page = await open("#preset=heat&view=studies&study=cost&study.seeds=1");
  const rows = await (await phase(page, "cost", "done")).locator("tr.published th").allTextContents();
  assert.ok(rows.length > 0 && rows.every((label) => /published/i.test(label)), rows.join());
  const conclusion = page.locator('[data-report="cost"] .report-conclusion');
  assert.match(await conclusion.textContent(), /differs from the paper .* the ranks \(11 .* here, 13 \/ 15 \/ 17 there\)/);
  const { y, height } = await conclusion.boundingBox();
  assert.ok(y + height <= page.viewportSize().height, "the conclusion is in view without scrolling");
  const own = await open(`${SMALL}&study=cost&study.seeds=1`);
  assert.equal(await (await phase(own, "cost", "done")).locator("tr.published").count(), 0);
  assert.doesNotMatch(await own.locator('[data-report="cost"] .report-conclusion').textContent(), /paper/);
});
