import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import { browserTest, done, download } from "./harness/index.js";
import { SITE } from "./harness/server.js";
import { BUILD, NEXT, UPDATE } from "./harness/update.js";

const QUICK = "#preset=rotating&solver.max_rank=5";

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
  site.folder = UPDATE;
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
  site.folder = join(UPDATE, "nowhere");
  assert.equal((await done(await newTab(first, site.url + QUICK))).rank, 5);
});

browserTest("what another site on the host deletes is stored again at the next visit", async ({ open, site }) => {
  const first = await visit(open);
  await first.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  const second = await newTab(first, site.url + QUICK);
  // The page is stored last.
  await second.evaluate(async () => {
    while (!(await caches.match("index.html"))) await new Promise(requestAnimationFrame);
  });
  await site.close();
  assert.deepEqual(await buildsInUse(await newTab(first, site.url + QUICK)), [BUILD]);
});

browserTest("a file that the host leaves out costs only itself, and only until it is there", async ({ open, site, allow }) => {
  allow(/LICENSE/);
  site.refuse = (name) => (name.includes("LICENSE-math") ? 404 : undefined);
  const first = await visit(open);
  site.refuse = () => undefined;
  const second = await newTab(first, site.url + QUICK);
  await second.evaluate(async (file) => {
    while (!(await caches.match(file))) await new Promise(requestAnimationFrame);
  }, `${BUILD}/fonts/LICENSE-math.txt`);
  await site.close();
  assert.equal((await done(await newTab(first, site.url + QUICK))).rank, 5);
});

for (const status of [401, 403]) {
  browserTest(`a host's ${status} is shown, and not the stored page`, async ({ open, site, allow }) => {
    allow(new RegExp(`${status}|fetching the script`));
    const page = await visit(open);
    site.refuse = () => status;
    assert.equal((await page.reload()).status(), status);
    assert.equal(await page.innerText("body"), `Status ${status}`);
  });
}
