// The first screen says what it shows, and how far its rank can be trusted.

import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import { SMALL, UNCHECKED, button, enter, slider } from "./actions.js";
import { PHONE, browserTest, done, reach } from "./harness/index.js";
import { SITE } from "./harness/server.js";

/** @typedef {import("./harness/index.js").Page} Page */

const QUICK = `${SMALL}&Pe=5${UNCHECKED}`;

/**
 * The first use of a term that is on show.
 * @param {Page} page
 * @param {string} name
 */
const term = (page, name) => page.locator(`[data-term="${name}"]:visible`).first();

/**
 * Waits for the explanation that matches, and checks that it is the only one and lies in the window.
 * @param {Page} page
 * @param {RegExp} words
 */
async function explained(page, words) {
  await page.getByRole("tooltip").filter({ hasText: words }).waitFor();
  const box = await page.getByRole("tooltip").boundingBox();
  const window = page.viewportSize();
  assert.ok(box.x >= 0 && box.y >= 0 && box.x + box.width <= window.width && box.y + box.height <= window.height, `${words}`);
}

/** @param {Page} page */
const unexplained = (page) => page.getByRole("tooltip").waitFor({ state: "hidden" });

const TERMS = { rank: /number of modes/, sweep: /One round/, weight: /size of a mode/, "method-1": /main method/ };

browserTest("one sentence and a formula say what PGD is, name the paper and lead into lesson 1", async ({ open }) => {
  const page = await open(QUICK);
  await done(page);
  assert.match(await page.locator("#intro").innerText(), /Proper Generalized Decomposition.*Boiveau, Ehrlacher, Ern and Nouy/s);
  assert.equal(await page.locator("#intro math").textContent(), "u≈∑v(x)s(t)");
  const paper = page.locator("#intro").getByRole("link", { name: "the paper" });
  assert.equal(await paper.getAttribute("href"), "https://arxiv.org/abs/1712.07256");
  await paper.hover();
  await explained(page, /Low-rank approximation of linear parabolic equations/);

  await page.getByRole("link", { name: "Start lesson 1" }).click();
  await page.locator("#lesson-place").filter({ hasText: "Lesson 1 of" }).waitFor();
  assert.ok(await page.locator("#intro").isHidden());
  await page.goBack();
  await page.locator("#intro").waitFor();
});

browserTest("terms explain themselves on hover, and the pointer can move onto the explanation", async ({ open }) => {
  const page = await open(`${QUICK}&panel=solver`);
  await done(page);
  for (const [name, words] of Object.entries(TERMS)) {
    await term(page, name).hover();
    await explained(page, words);
    await page.getByRole("tooltip").hover();
    await page.waitForTimeout(400);
    await explained(page, words);
    await page.locator("h1").hover();
    await unexplained(page);
  }
});

browserTest("terms explain themselves on a tap, until a tap elsewhere", async ({ open }) => {
  const page = await open(`${QUICK}&panel=solver`, { viewport: PHONE, hasTouch: true });
  await done(page);
  for (const [name, words] of Object.entries(TERMS)) {
    await page.locator(`:is(button, label)[data-term="${name}"]:visible`).first().tap();
    await explained(page, words);
    await page.touchscreen.tap(4, PHONE.height / 2);
    await unexplained(page);
  }
});

browserTest("a focused term is explained and described, and Escape ends only that", async ({ open }) => {
  const page = await open(`${QUICK}&present`);
  await done(page);
  await page.locator("#statement").focus();
  await page.keyboard.press("Tab");
  await explained(page, TERMS.rank);
  assert.equal(await page.locator(":focus").getAttribute("aria-describedby"), "term-rank");
  await page.keyboard.press("Escape");
  await unexplained(page);
  assert.equal(await page.locator("#present").getAttribute("aria-pressed"), "true");
});

browserTest("every term of the page and its lessons has an explanation", async ({ open }) => {
  const page = await open(QUICK);
  await done(page);
  const site = await readdir(SITE, { recursive: true });
  const texts = await Promise.all(site.filter((name) => name.endsWith(".html")).map((name) => readFile(join(SITE, name), "utf8")));
  const uses = [await page.content(), ...texts].join().matchAll(/data-term="([a-z\d-]+)"/g);
  const names = new Set([...uses].map(([, name]) => name));
  assert.ok(names.has("rank"));
  for (const name of names) assert.equal(await page.locator(`#term-${name}`).count(), 1, name);
});

browserTest("a running, paused, capped or stale rank never looks like a converged one", async ({ open }) => {
  const page = await open(QUICK, { reducedMotion: "reduce" });
  /** @type {Record<string, {words: string, colour: string, mark: string}>} */
  const looks = {};
  /** @param {string} standing */
  async function look(standing) {
    const score = await page.waitForSelector(`#score[data-standing="${standing}"]`);
    looks[standing] = await score.evaluate((element) => {
      const rank = element.querySelector("#rank");
      const [own, after] = [getComputedStyle(rank), getComputedStyle(rank, "::after")];
      const words = element.querySelector(".rank .hint").innerText.trim();
      return { words, colour: own.color, mark: `${own.textDecorationLine} ${after.content}` };
    });
  }
  await look("converged");
  await page.keyboard.press("s");
  await look("running");
  await button(page, "Pause").click();
  await look("paused");
  await button(page, "Step by step").click();
  await enter(page, "solver.max_rank", "3");
  await look("capped");
  await enter(page, "equation.diffusion", "1 +");
  await reach(page, "error");
  await look("stale");

  const { converged, ...unfinished } = looks;
  for (const [standing, { words, colour }] of Object.entries(unfinished)) {
    assert.ok(words !== converged.words && colour !== converged.colour, standing);
  }
  assert.equal(new Set(Object.values(looks).map(({ mark }) => mark)).size, 5);
});

browserTest("the rank is stale from the moment that its slider moves", async ({ open }) => {
  const page = await open(QUICK);
  await done(page);
  const standing = await slider(page, "Pe").evaluate(async (input) => {
    input.value = 1;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await Promise.resolve();
    return document.getElementById("score").dataset.standing;
  });
  assert.equal(standing, "stale");
});
