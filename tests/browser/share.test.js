import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import jsQR from "jsqr";
import { browserTest, done, download, frames } from "./harness/index.js";

const LINK = "#preset=rotating&Pe=5&time=0.3";

/** What a scanner reads in a screenshot of the page. */
async function scan(page) {
  const png = await page.locator("#share-dialog").screenshot();
  const { width, height, base64 } = await page.evaluate(async (png) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data, width, height } = context.getImageData(0, 0, image.width, image.height);
    return { width, height, base64: btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join("")) };
  }, png.toString("base64"));
  const pixels = new Uint8ClampedArray(Buffer.from(base64, "base64"));
  return jsQR(pixels, width, height, { inversionAttempts: "dontInvert" })?.data;
}

async function copied(page, button) {
  await page.getByRole("button", { name: button }).click();
  await page.locator("#toast").filter({ hasText: "copied" }).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

const fontSize = (page, selector) =>
  page.locator(selector).evaluate((element) => parseFloat(getComputedStyle(element).fontSize));

browserTest("the QR code of a dark, presented page scans to the plain link", async ({ open }) => {
  const plain = await open(LINK);
  await done(plain);
  const link = await copied(plain, "Copy link");

  const page = await open(`${LINK}&present=1`, { colorScheme: "dark" });
  await done(page);
  await page.keyboard.press("q");
  assert.equal(await scan(page), link);
  assert.match(await page.locator("#share-local").innerText(), /this computer only/);
});

browserTest("a problem too long for a QR code is told so, and can still be embedded", async ({ open }) => {
  const digits = (index) => createHash("sha256").update(String(index)).digest().readUIntBE(0, 6);
  const source = Array.from({ length: 550 }, (_, index) => `0.${digits(index)}`).join("-");
  const page = await open(`#preset=rotating&solver.max_rank=2&equation.source=${source}`);
  await done(page);
  await page.getByRole("button", { name: "Share" }).click();
  assert.ok(await page.getByText("too long for a QR code").isVisible());
  assert.ok(await page.locator("#qr").isHidden());
  assert.match(await page.inputValue("#snippet"), /^<iframe /);
});

browserTest("the embed code runs in a course page, with its sliders and a way out", async ({ open, site }) => {
  const title = `"><img src=x> & Co`;
  const author = await open(`${LINK}&title=${encodeURIComponent(title)}`);
  const { rank } = await done(author);
  await author.getByRole("button", { name: "Share" }).click();
  const snippet = await copied(author, "Copy embed code");

  const body = `<!doctype html><link rel="icon" href="data:,"><main style="width: 900px">${snippet}</main>`;
  const before = (page) => page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  const course = await open(`${site.url}course.html`, { before });
  assert.equal(await course.locator("main > *").count(), 1);
  assert.equal(await course.locator("iframe").getAttribute("title"), `PGD Lab: ${title}`);
  const frame = await (await course.waitForSelector("iframe")).contentFrame();
  assert.equal((await done(frame)).rank, rank);
  for (const part of ["nav", "#preset", "#copy-link"]) assert.ok(await frame.locator(part).isHidden(), part);
  assert.ok(await frame.evaluate(() => document.documentElement.scrollHeight <= innerHeight), "it scrolls");

  await frame.getByRole("slider", { name: "Pe" }).press("Home");
  const moved = (await done(frame)).rank;
  assert.ok(moved < rank);
  const [full] = await Promise.all([
    course.context().waitForEvent("page"),
    frame.getByRole("link", { name: "Open in PGD Lab" }).click(),
  ]);
  assert.equal((await done(full)).rank, moved);
  assert.ok(await full.locator("nav").isVisible());
});

browserTest("links, embed code and exports leave out the query and the password of the address", async ({ open, site, allow }) => {
  const page = await open(`${site.url}?token=secret${LINK}`);
  await done(page);
  const link = await copied(page, "Copy link");
  assert.ok(link.startsWith(`${site.url}#v1-`), link);
  const picture = await download(page, () => page.locator("[data-plot=residual] [data-format=svg]").dispatchEvent("click"));
  assert.ok(picture.bytes.includes(`${site.url}#v1-`) && !picture.bytes.includes("secret"));
  await page.getByRole("button", { name: "Share" }).click();
  assert.equal(await scan(page), link);
  assert.doesNotMatch(await page.inputValue("#snippet"), /secret/);
  assert.match(page.url(), /\?token=secret#/, "the page's own address may need it");

  await page.route("**/*;jsessionid=*", async (route) => route.fulfill({ response: await route.fetch({ url: site.url }) }));
  await page.goto(`${site.url};jsessionid=secret${LINK}`);
  await done(page);
  assert.equal(await copied(page, "Copy link"), link);

  const withPassword = site.url.replace("//", "//lecturer:secret@");
  allow(new RegExp(`^outside the site: ${withPassword}`));
  await page.goto(`${withPassword}${LINK}&embed=1`);
  await done(page);
  assert.equal(await page.locator("#full-page").getAttribute("href"), link);
});

browserTest("presentation mode enlarges the type, keeps the figures in view, and ends on Escape", async ({ open }) => {
  const page = await open(LINK);
  await done(page);
  const usual = await fontSize(page, "#equation");
  await page.keyboard.press("p");
  await page.waitForURL(/present=1/);
  await frames(page);
  assert.ok((await fontSize(page, "#equation")) >= 1.3 * usual);
  for (const part of ["#residual-plot", "#solution-plot", "#gallery"]) {
    const { y, height } = await page.locator(part).boundingBox();
    assert.ok(y + height <= page.viewportSize().height, `${part} ends at ${y + height}`);
  }

  // The first Escape belongs to the dialog.
  const pressed = () => page.getByRole("button", { name: "Present" }).getAttribute("aria-pressed");
  await page.keyboard.press("q");
  await page.keyboard.press("Escape");
  assert.equal(await pressed(), "true");
  await page.keyboard.press("Escape");
  assert.equal(await pressed(), "false");
  assert.equal(await fontSize(page, "#equation"), usual);
});
