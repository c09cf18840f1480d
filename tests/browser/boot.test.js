import assert from "node:assert/strict";
import { browserTest, done, reach } from "./harness/index.js";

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
  assert.ok((await done(await open())).rank > 0);
});

browserTest("a module that does not arrive is reported", async ({ open, allow }) => {
  allow(/Failed to load resource.*wasm/);
  const before = (page) => page.route("**/*.wasm", (route) => route.fulfill({ status: 503 }));
  const page = await open("", { before });
  await reach(page, "error");
  assert.match(await page.getByRole("alert").innerText(), /did not load[^]*status 503/);
});
