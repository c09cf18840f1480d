import assert from "node:assert/strict";
import { cp, mkdtemp, readFile, readdir, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { browserTest, done, download } from "./harness/index.js";
import { SITE } from "./harness/server.js";

const QUICK = "#preset=rotating&solver.max_rank=5";
const NEXT = "build-next";
const BUILD = (await readdir(SITE)).find((name) => name.startsWith("build-"));

/** The site as a later build would publish it: the old build's folder is gone. */
const update = await mkdtemp(join(tmpdir(), "pgd-update-"));
after(() => rm(update, { recursive: true }));
await cp(SITE, update, { recursive: true });
await rename(join(update, BUILD), join(update, NEXT));
for (const file of ["index.html", "service-worker.js"].map((name) => join(update, name))) {
  await writeFile(file, (await readFile(file, "utf8")).replaceAll(BUILD, NEXT));
}

/** One visit, long enough for the site to be stored. */
async function visit(open) {
  const page = await open(QUICK, { serviceWorkers: "allow" });
  await done(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return page;
}

async function newTab(page, url) {
  const tab = await page.context().newPage();
  await tab.goto(url);
  await done(tab);
  return tab;
}

/** Starts one more worker, and returns the builds that the page and its workers came from. */
async function buildsInUse(page) {
  await page.getByRole("button", { name: "Export", exact: true }).click();
  const [worker] = await Promise.all([page.waitForEvent("worker"), download(page, () => page.click("#export-npz"))]);
  await page.keyboard.press("Escape");
  const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.name));
  const urls = [...loaded, worker.url(), ...page.workers().map((worker) => worker.url())];
  return [...new Set(urls.flatMap((url) => url.match(/build-\w+/) ?? []))];
}

browserTest("after one visit the site works offline, with files that the visit never used", async ({ open, site }) => {
  const first = await visit(open);
  await site.close();
  const page = await newTab(first, `${site.url}index.html?from=mail#preset=oscillating`);
  assert.ok((await done(page)).rank > 10);
  assert.deepEqual(await buildsInUse(page), [BUILD]);

  const entries = await readdir(join(SITE, BUILD), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  for (const file of files) {
    const url = file.slice(SITE.length + 1).replaceAll("\\", "/");
    const length = await page.evaluate(async (url) => (await (await fetch(url)).arrayBuffer()).byteLength, url);
    assert.equal(length, (await readFile(file)).length, url);
  }
});

browserTest("through an update, each tab keeps to the workers of its own build", async ({ open, site }) => {
  const old = await visit(open);
  site.folder = update;
  const fresh = await newTab(old, site.url + QUICK);
  assert.deepEqual(await buildsInUse(fresh), [NEXT]);
  await fresh.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    while (!registration.waiting) await new Promise(requestAnimationFrame);
  });
  await old.bringToFront();
  assert.deepEqual(await buildsInUse(old), [BUILD]);

  // Once the old tabs are closed, the new build replaces the old one in storage.
  const worker = old.context().serviceWorkers().at(-1);
  const keeper = await old.context().newPage();
  await Promise.all([old.close(), fresh.close()]);
  await worker.evaluate(async () => {
    while ((await caches.keys()).length > 1) await new Promise((resolve) => setTimeout(resolve, 20));
  });
  await site.close();
  assert.deepEqual(await buildsInUse(await newTab(keeper, site.url + QUICK)), [NEXT]);
});

browserTest("a stored site outlasts a host that has lost it", async ({ open, site, allow }) => {
  allow(/fetching the script/);
  const first = await visit(open);
  site.folder = join(update, "nowhere");
  assert.equal((await done(await newTab(first, site.url + QUICK))).rank, 5);
});
