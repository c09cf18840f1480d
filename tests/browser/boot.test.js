import assert from "node:assert/strict";
import { browserTest, done, download, reach } from "./harness/index.js";

const LACKS = {
  "WebAssembly SIMD": () => (WebAssembly.validate = (bytes) => !bytes.includes(0x7b)),
  WebAssembly: () => delete globalThis.WebAssembly,
};

for (const [feature, remove] of Object.entries(LACKS)) {
  browserTest(`a browser without ${feature} is told so`, async ({ open }) => {
    const page = await open("", { before: (page) => page.addInitScript(remove) });
    await reach(page, "error");
    assert.match(await page.getByRole("alert").innerText(), /needs WebAssembly SIMD/);
  });
}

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
  const page = await open("#preset=rank-one");
  await done(page);
  await page.context().route(/pgd-jobs_bg/, (route) => route.abort());
  await page.click("#open-export");
  await page.click("#export-npz");
  await page.locator("#export-status").filter({ hasText: "No file was written" }).waitFor();
});
