// Every view passes axe-core in both themes, and fits a phone.

import assert from "node:assert/strict";
import axe from "axe-core";
import { SMALL, UNCHECKED } from "./actions.js";
import { DESKTOP, PHONE, browserTest, done, frames, reach, screenshot } from "./harness/index.js";

const QUICK = `${SMALL}&Pe=5`;
const STUDIES = "#preset=rotating&Pe=5&mesh.x=8&mesh.y=8&mesh.t=32&view=studies";
const EVERY_KIND =
  "domain.inside=x^2%2By^2>0.04&boundary.edge.flux=2*(1-u)&domain.periodic=y&boundary.left.where=y<0&boundary.right.flux=t" +
  "&equation.capacity=2&equation.diffusion.y=2&equation.advection=conservative";
const SMALL_OPTIONS = { cost: "&study.seeds=3", rank: "&study.from=2&study.to=20&study.points=3" };

const click = (selector) => async (page) => {
  await done(page);
  await page.locator(selector).first().click();
};
const finished = (page, report) => page.waitForSelector(`[data-report="${report}"][data-job="done"]`);

async function openAll(page) {
  await done(page);
  await page.click("#pin");
  await page.locator(".range-toggle").first().click();
  await page.$$eval("details", (panels) => panels.forEach((panel) => (panel.open = true)));
  for (const report of ["time-stepping", "best-rank"]) {
    await page.click(`[data-report="${report}"] [data-action="run"]`);
    await finished(page, report);
  }
}

async function stepOnce(page) {
  await reach(page, "paused");
  await page.click("#step-rank");
  await page.waitForSelector('body[data-rank="1"][data-state="paused"]');
}

async function mistype(page) {
  await done(page);
  await page.fill('[data-formula="equation.diffusion"] > .entry', "1 + sni(k t)");
  await page.keyboard.press("Enter");
  await reach(page, "error");
}

async function showAnswer(page) {
  await page.click("#lesson summary");
  await reach(page, "done", "paused");
}

/** Each view's link, and what brings the page into it. */
const VIEWS = {
  "the first screen": ["#preset=heat", done],
  "one dimension": ["#preset=nafems-t3", done],
  "every panel": [QUICK, openAll],
  "a shape with every kind of side": [`${QUICK}&panel=equation,domain&${EVERY_KIND}`, done],
  "a contradiction": [`${QUICK}&domain.periodic=x&boundary.left.value=1`, (page) => reach(page, "error")],
  "the algorithm": [`${QUICK}&pace=step`, stepOnce],
  "a capped run with a warning": [`${SMALL}&Pe=1000&solver.max_rank=4${UNCHECKED}`, done],
  "a large error with its cure": [`${SMALL}&Pe=1000&solver.max_rank=4&panel=error`, (page) => page.waitForSelector("#cure")],
  "a mistyped formula": [QUICK, mistype],
  "a damaged link": ["#v1-AAAA", (page) => reach(page, "error")],
  "an enlarged mode": [QUICK, click(".card")],
  "an explained term": [QUICK, click('[data-term="rank"]')],
  "a maximised plot": [QUICK, click(".figures .maximise")],
  "unfolded banners": [`${SMALL}&Pe=1000&solver.max_rank=4${UNCHECKED}`, click("#all-banners")],
  "the help": [QUICK, click("#help")],
  "the Share dialog": [QUICK, click("#open-share")],
  "the Export dialog": [QUICK, click("#open-export")],
  "the embedded page": [`${QUICK}&embed`, done],
  "the presented page": [`${QUICK}&present`, done],
  "the algorithm, presented": [`${QUICK}&present&pace=step`, stepOnce],
  "the list of lessons": [`${QUICK}&view=lessons`, (page) => page.waitForSelector("#lesson [data-lesson]")],
  "the list of studies": [STUDIES, (page) => page.waitForSelector("[data-study]")],
};
for (let lesson = 1; lesson <= 8; lesson++) VIEWS[`lesson ${lesson}`] = [`#lesson=${lesson}`, showAnswer];
for (const study of ["methods", "errors", "convergence", "cost", "rank", "stability"]) {
  VIEWS[`the study ${study}`] = [`${STUDIES}&study=${study}${SMALL_OPTIONS[study] ?? ""}`, (page) => finished(page, study)];
}

function violations(page) {
  return page.evaluate(async () => {
    const { violations } = await window.axe.run({ resultTypes: ["violations"], preload: false });
    return violations.map(({ id, nodes }) => `${id} at ${nodes[0].target} (1 of ${nodes.length}): ${nodes[0].failureSummary}`);
  });
}

/** The page, or its open dialog, if that is wider than its window. */
function overflowing(page) {
  return page.$$eval("html, dialog[open]", (boxes) =>
    boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => `${box.localName} is ${box.scrollWidth} px wide`),
  );
}

for (const [view, [link, arrive]] of Object.entries(VIEWS)) {
  browserTest(`${view}: no violation in either theme, and nothing wider than a phone`, async ({ open }) => {
    const page = await open(link, { reducedMotion: "reduce" });
    await arrive(page);
    await page.evaluate(axe.source);
    const faults = [];
    for (const [colorScheme, viewport] of [["light", DESKTOP], ["dark", DESKTOP], ["light", PHONE]]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize(viewport);
      await page.waitForSelector(`html[data-theme="${colorScheme}"]`);
      await frames(page, 4);
      const look = `${colorScheme} ${viewport.width}`;
      faults.push(...[...(await violations(page)), ...(await overflowing(page))].map((fault) => `${look}: ${fault}`));
      if (process.env.PGD_PICTURES) await screenshot(page, `${view} ${look}`);
    }
    assert.deepEqual(faults, []);
  });
}
