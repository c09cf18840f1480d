// Films the built site as Pe rises, for the README:
//   node tests/browser/animation.js [FILE.gif]

import { writeFile } from "node:fs/promises";
import { decode } from "fast-png";
import { encode } from "modern-gif";
import { done, frames, launch } from "./harness/browser.js";
import { serve } from "./harness/server.js";

/** With `subspace` every run converges, so each rank in the film is final. */
const LINK = "#preset=rotating&solver.strategy=subspace&time=0.1&present=1";
const PECLET_NUMBERS = [1, 3, 10, 30, 100, 300, 1000];
const VIEWPORT = { width: 1280, height: 720 };
/** How long a frame stays, in milliseconds. The last one stays longer, to mark the end of the loop. */
const DELAY = 900;
const LAST_DELAY = 2500;

/**
 * The page as RGBA bytes.
 * @param {import("playwright-core").Page} page
 * @returns {Promise<Uint8ClampedArray>}
 */
async function pixels(page) {
  const { width, height, channels, data } = decode(await page.screenshot({ animations: "disabled" }));
  const rgba = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    rgba.set(data.subarray(channels * pixel, channels * pixel + 3), 4 * pixel);
  }
  return rgba;
}

const [path = "docs/rank-growth.gif"] = process.argv.slice(2);
const [site, browser] = await Promise.all([serve(), launch()]);
try {
  const page = await browser.newPage({ viewport: VIEWPORT, colorScheme: "light" });
  await page.goto(site.url + LINK);
  await page.waitForSelector("#rank-curve-figure[data-curve=done]");

  const box = page.locator('[data-slider="parameters.Pe.value"] > .entry');
  const film = [];
  for (const peclet of PECLET_NUMBERS) {
    await box.fill(String(peclet));
    await box.blur();
    await frames(page);
    const { rank } = await done(page);
    await page.waitForSelector("body[data-error]");
    await frames(page, 10);
    film.push({ data: await pixels(page), delay: peclet === PECLET_NUMBERS.at(-1) ? LAST_DELAY : DELAY });
    console.log(`Pe = ${peclet}: rank ${rank}`);
  }
  await writeFile(path, new Uint8Array(await encode({ ...VIEWPORT, frames: film })));
} finally {
  await Promise.all([browser.close(), site.close()]);
}
