import assert from "node:assert/strict";
import { keepWorkers } from "./actions.js";
import { browserTest, done, download, reach } from "./harness/index.js";

const LACKS = [
  ["WebAssembly", () => delete globalThis.WebAssembly, /needs WebAssembly SIMD/],
  ["SIMD", () => (WebAssembly.validate = (bytes) => !bytes.includes(0x7b)), /needs WebAssembly SIMD, which/],
  ["reference types", () => (WebAssembly.validate = (bytes) => !bytes.includes(0x6f)), /needs WebAssembly reference types, which/],
  ["module workers", () => (globalThis.Worker = class {}), /needs module workers, which/],
  ["dialogs", () => delete globalThis.HTMLDialogElement, /needs dialogs, which/],
];

for (const [feature, remove, cause] of LACKS) {
  browserTest(`a browser without ${feature} is told so, and which will do`, async ({ open }) => {
    const page = await open("", { before: (page) => page.addInitScript(remove) });
    await reach(page, "error");
    const message = await page.getByRole("alert").innerText();
    assert.match(message, cause);
    assert.match(message, /Firefox 121/);
  });
}

browserTest("a browser that lacks only styles solves, under a warning", async ({ open }) => {
  const remove = () => (CSS.supports = (feature) => !feature.includes(":has"));
  const page = await open("#preset=rank-one", { before: (page) => page.addInitScript(remove) });
  await done(page);
  const warning = page.getByText(/lacks CSS :has\(\)\. Use .*Firefox 121/);
  await warning.waitFor();
  await page.getByRole("button", { name: "Dismiss", exact: true }).click();
  assert.equal(await warning.count(), 0);
});

browserTest("a host that does not know the wasm media type will do", async ({ open, site }) => {
  delete site.mediaTypes[".wasm"];
  const page = await open("#preset=rank-one");
  await done(page);
  await page.click("#open-export");
  assert.ok((await download(page, () => page.click("#export-npz"))).bytes.length > 0);
});

const ANSWERS = {
  "does not arrive": () => ({ status: 503 }),
  "is cut short": (body) => ({ body: body.subarray(0, body.length >> 1) }),
  "is a login page": () => ({ body: "<!doctype html><title>Sign in to this network</title>" }),
};

for (const [fault, answer] of Object.entries(ANSWERS)) {
  browserTest(`a module that ${fault} is reported`, async ({ open, allow }) => {
    allow(/Failed to load resource.*wasm/);
    const spoil = async (route) => route.fulfill(answer(await (await route.fetch()).body()));
    const page = await open("", { before: (page) => page.route(/\.wasm/, spoil) });
    await reach(page, "error");
    assert.match(await page.getByRole("alert").innerText(), /did not load/);
  });
}

browserTest("an export whose module does not arrive is reported", async ({ open, allow }) => {
  allow(/wasm|WebAssembly/);
  const page = await open("#preset=rank-one", { before: (page) => page.route(/pgd-jobs_bg/, (route) => route.abort()) });
  await done(page);
  await page.click("#open-export");
  await page.click("#export-npz");
  await page.locator("#export-status").filter({ hasText: "No file was written" }).waitFor();
});

browserTest("the module is compiled as it streams", async ({ open }) => {
  const count = () => {
    const compile = WebAssembly.compileStreaming;
    WebAssembly.compileStreaming = (response) => (window.streamed = compile(response));
  };
  const page = await open("#preset=rank-one", { before: (page) => page.addInitScript(count) });
  await done(page);
  assert.ok(await page.evaluate(async () => (await window.streamed) instanceof WebAssembly.Module));
});

browserTest("a panic of the page is reported with its text", async ({ open, allow }) => {
  allow(/unreachable/);
  const page = await open("#preset=rank-one");
  await done(page);
  await page.evaluate(() => {
    document.getElementById("use-shortcuts").remove();
    document.dispatchEvent(new KeyboardEvent("keydown", { key: "k" }));
  });
  await reach(page, "error");
  assert.match(await page.getByRole("alert").innerText(), /has stopped.*no element #use-shortcuts, at .*dom\.rs:\d+/s);
});

browserTest("a panic of a worker is reported with its text", async ({ open, allow }) => {
  allow(/invalid type/);
  const page = await open("#preset=rank-one&pace=step&panel=accuracy", { before: keepWorkers });
  await reach(page, "paused");
  await page.evaluate(() => window.workers[0].postMessage("not a request"));
  await page.locator("#replaced").filter({ hasText: /unexpectedly \(.*invalid type.*wire\.rs:\d+/s }).waitFor();

  await reach(page, "paused");
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      post.call(this, message instanceof WebAssembly.Module ? message : "not a request");
    };
  });
  await page.click("#best-rank [data-action=run]");
  await page.locator("#best-rank .report-failure").filter({ hasText: /invalid type/ }).waitFor();
});
