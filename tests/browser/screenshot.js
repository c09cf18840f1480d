// Pictures the built site:
//   node tests/browser/screenshot.js FILE.png ['#preset=heat'] [--phone | --size 1280x720] [--dark] [--full]
//     [--scale 2] [--click SELECTOR]... [--wait SELECTOR]

import { parseArgs } from "node:util";
import { DESKTOP, PHONE, frames, launch, reach } from "./harness/browser.js";
import { serve } from "./harness/server.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    phone: { type: "boolean" },
    size: { type: "string" },
    dark: { type: "boolean" },
    full: { type: "boolean" },
    scale: { type: "string", default: "1" },
    click: { type: "string", multiple: true, default: [] },
    wait: { type: "string" },
  },
});
const [path = "target/screenshots/page.png", fragment = ""] = positionals;
const [width, height] = values.size?.split("x").map(Number) ?? Object.values(values.phone ? PHONE : DESKTOP);

const [site, browser] = await Promise.all([serve(), launch()]);
try {
  const page = await browser.newPage({
    viewport: { width, height },
    colorScheme: values.dark ? "dark" : "light",
    deviceScaleFactor: Number(values.scale),
  });
  page.on("pageerror", (error) => console.error(error));
  page.on("console", (message) => console.error(message.text()));
  await page.goto(site.url + fragment);
  try {
    await reach(page, "done", "paused", "error");
    for (const selector of values.click) await page.click(selector);
    if (values.wait) await page.waitForSelector(values.wait);
  } finally {
    await frames(page, 10);
    await page.screenshot({ path, fullPage: values.full });
  }
} finally {
  await Promise.all([browser.close(), site.close()]);
}
