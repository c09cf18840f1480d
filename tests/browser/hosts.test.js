// Hosts that get in the page's way. Each message must name the cause and the cure.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { SMALL, UNCHECKED, measured } from "./actions.js";
import { browserTest, done, download, reach } from "./harness/index.js";
import { SITE } from "./harness/server.js";
import { UPDATE } from "./harness/update.js";

const CSP = "Content-Security-Policy";
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
/** What a browser logs when it, or the host, refuses a file. */
const REFUSED = /^console: /;

/** The text of the message that stands in for the page. */
async function failure(page) {
  const text = await page.locator(".failure").innerText();
  assert.doesNotMatch(text, /Loading…/);
  return text;
}

browserTest("a page that is opened from the disk asks for a server", async ({ open }) => {
  const page = await open(pathToFileURL(join(SITE, "index.html")).href);
  await reach(page, "error");
  assert.match(await failure(page), /needs a web server.*http\.server/s);
});

const HOSTS = {
  "gives scripts a wrong media type": [(site) => (site.mediaTypes[".js"] = "text/plain"), /“text\/plain”.*text\/javascript/],
  "lacks a script": [(site) => (site.refuse = (name) => name.endsWith("host.js") && 404), /lacks host\.js.*copy all/],
  "lacks the module": [(site) => (site.refuse = (name) => name.endsWith(".wasm") && 404), /lacks pgd-ui_bg\.wasm.*copy all/],
  "refuses the module": [(site) => (site.refuse = (name) => name.endsWith(".wasm") && 403), /refuses pgd-ui_bg\.wasm.*sign in/],
  "forbids wasm": [(site) => (site.headers[CSP] = "default-src 'self'"), /Policy forbids it, by script-src.*wasm-unsafe-eval/],
  "forbids requests": [(site) => (site.headers[CSP] = "connect-src 'none'"), /Policy forbids it, by connect-src/],
  "sandboxes its pages": [(site) => (site.headers[CSP] = "sandbox allow-scripts"), /sandbox that lacks allow-same-origin/],
};

for (const [fault, [spoil, message]] of Object.entries(HOSTS)) {
  browserTest(`a host that ${fault} is named as the cause`, async ({ open, site, allow }) => {
    allow(REFUSED);
    spoil(site);
    const page = await open("", { serviceWorkers: "allow" });
    await reach(page, "error");
    const text = await failure(page);
    assert.match(text, message);
    assert.doesNotMatch(text, /connection/);
  });
}

const SILENCING_HOSTS = {
  "forbids scripts": [(site) => (site.headers[CSP] = "script-src 'none'"), /Content-Security-Policy forbids/],
  "sandboxes its pages without scripts": [(site) => (site.headers[CSP] = "sandbox"), /^(?!.*media type).*allow-scripts/s],
  "insists on a wrong media type": [
    (site) => Object.assign(site, { mediaTypes: { ".html": "text/html", ".css": "text/css" }, headers: { "X-Content-Type-Options": "nosniff" } }),
    /wrong media type.*text\/javascript/,
  ],
};

for (const [fault, [spoil, message]] of Object.entries(SILENCING_HOSTS)) {
  browserTest(`on a host that ${fault}, the markup alone says so`, async ({ open, site, allow }) => {
    allow(REFUSED);
    spoil(site);
    const page = await open("", { serviceWorkers: "allow" });
    assert.match(await failure(page), message);
    assert.ok(await page.locator("#status").isHidden());
  });
}

browserTest("a host that forbids workers is named as the cause", async ({ open, site, allow }) => {
  allow(REFUSED);
  site.headers[CSP] = "worker-src 'none'";
  const page = await open(SMALL);
  await assert.rejects(done(page), /^(?!.*memory).*Policy forbids it, by worker-src/s);
});

browserTest("the policy that the messages ask for is enough", async ({ open, site }) => {
  site.headers[CSP] = POLICY;
  const page = await open(`${SMALL}&panel=accuracy`);
  await measured(page);
  for (const format of ["PNG", "SVG"]) {
    const save = () => page.locator("#residual-plot").getByText(format, { exact: true }).dispatchEvent("click");
    assert.ok((await download(page, save)).bytes.length > 0);
  }
  await page.click("#open-export");
  assert.ok((await download(page, () => page.click("#export-npz"))).bytes.length > 0);
});

browserTest("a tab that outlives its build, with nothing stored, is told to reload", async ({ open, site, allow }) => {
  allow(/^console: |did not load/);
  const page = await open(`${SMALL}${UNCHECKED}&panel=accuracy`);
  await done(page);
  site.folder = UPDATE;
  const advice = /^(?!.*(memory|connection)).*has been updated on its host\. Reload/s;
  const told = (place) => page.locator(place).filter({ hasText: advice }).waitFor();

  await page.click("#best-rank [data-action=run]");
  await told("#best-rank .report-failure");
  await page.click("#open-export");
  await page.click("#export-npz");
  await told("#export-status");
  await page.keyboard.press("Escape");
  await page.click("nav [data-view=lessons]");
  await told("#lesson-failure");

  await page.reload();
  await done(page);
});

browserTest("an address with a user name and a password will do", async ({ open, site, allow }) => {
  allow(/outside the site: http:\/\/student:secret@127|401/);
  site.headers["WWW-Authenticate"] = 'Basic realm="course"';
  site.refuse = (_, { headers }) => (headers.authorization === `Basic ${btoa("student:secret")}` ? undefined : 401);
  assert.ok((await measured(await open(site.url.replace("//", "//student:secret@") + SMALL))) > 0);
});
