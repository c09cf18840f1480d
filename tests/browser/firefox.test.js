// The main job in Firefox. Playwright drives only its own build of it, so this uses Puppeteer.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { DESKTOP, PATIENCE, findBrowser } from "./harness/browser.js";
import { serve } from "./harness/server.js";

const site = await serve();
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: findBrowser("FIREFOX", "firefox-esr"),
  defaultViewport: DESKTOP,
  timeout: PATIENCE,
  extraPrefsFirefox: { "network.dns.disabled": true, "dom.events.testing.asyncClipboard": true },
});
after(() => Promise.all([browser.close(), site.close()]));

/** Runs `use` on a new tab, which must raise no error. */
async function visit(url, use) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.setDefaultTimeout(PATIENCE);
  await page.goto(url);
  const result = await use(page);
  assert.deepEqual(errors, []);
  await page.close();
  return result;
}

async function done(page) {
  await page.waitForSelector("body[data-state=done], body[data-state=error]");
  const { state, rank, sweeps } = await page.evaluate(() => ({ ...document.body.dataset }));
  assert.equal(state, "done");
  return { rank: Number(rank), sweeps: Number(sweeps) };
}

/** Waits until a plot holds many colours, as a blank one does not. */
function painted(page, plot) {
  return page.waitForFunction(
    (canvas) => {
      if (!canvas.width) return false;
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return new Set(new Uint32Array(data.buffer)).size > 50;
    },
    {},
    plot,
  );
}

async function enter(page, value) {
  const box = await page.$("#parameters input:not([type=range], [type=checkbox])");
  await box.evaluate((input) => (input.focus(), input.select()));
  await page.keyboard.type(`${value}\n`);
  return done(page);
}

const RANKS = { heat: [10, 14], oscillating: [16, 24], rotating: [100, 170] };

for (const [preset, [least, most]] of Object.entries(RANKS)) {
  test(`Firefox solves and draws ${preset}`, () =>
    visit(`${site.url}#preset=${preset}`, async (page) => {
      const { rank } = await done(page);
      assert.ok(least <= rank && rank <= most, `rank ${rank}`);
      for (const plot of ["#residual-plot", "#solution-plot", ".card-space"]) {
        await painted(page, await page.waitForSelector(`${plot} canvas`));
      }
    }));
}

test("in Firefox the rank grows with Pe, and the copied link gives the same result", async () => {
  const { link, fast } = await visit(`${site.url}#preset=rotating&Pe=3`, async (page) => {
    const slow = await done(page);
    const fast = await enter(page, 100);
    assert.ok(fast.rank > 2 * slow.rank, `ranks ${slow.rank} and ${fast.rank}`);
    await page.click("#copy-link");
    await page.waitForFunction(() => document.getElementById("toast").textContent);
    return { fast, link: await page.evaluate(() => navigator.clipboard.readText()) };
  });
  assert.deepEqual(await visit(link, done), fast);
});
