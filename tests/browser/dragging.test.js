// What must hold however a slider is moved.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, data, measured, picture, slide, slider } from "./actions.js";
import { browserTest, done } from "./harness/index.js";

/** Moves Pe back and forth, waiting for the first new mode after every `patience`-th move. */
function drag(page, moves, patience) {
  return slider(page, "Pe").evaluate(
    async (input, [count, every]) => {
      const { body } = document;
      for (let move = 1; move <= count; move++) {
        input.value = 0.5 + (move % 50) / 40;
        input.dispatchEvent(new Event("input", { bubbles: true }));
        do await new Promise((resolve) => setTimeout(resolve));
        while (move % every === 0 && "outdated" in body.dataset);
      }
    },
    [moves, patience],
  );
}

browserTest("the last position wins, and the address is written sparingly", async ({ open }) => {
  const page = await open(SMALL);
  await done(page);
  await page.evaluate(() => {
    window.writes = [];
    for (const name of ["pushState", "replaceState"]) {
      const write = history[name].bind(history);
      history[name] = (...args) => (window.writes.push(performance.now()), write(...args));
    }
  });
  await drag(page, 70, 7);
  await slide(slider(page, "Pe"), 1);
  const dragged = await done(page);
  const fresh = await open(`${SMALL}&Pe=10`);
  assert.equal(dragged.rank, (await done(fresh)).rank);
  assert.equal(await data(page, "sweeps"), await data(fresh, "sweeps"));
  assert.equal(await measured(page), await measured(fresh));
  for (const name of ["residual", "solution", "space-mode"]) assert.equal(await picture(page, name), await picture(fresh, name), name);

  await page.waitForFunction(() => window.writes.length > 0);
  const writes = await page.evaluate(() => window.writes);
  assert.ok(writes.slice(1).every((time, index) => time - writes[index] > 300), `${writes}`);
});

browserTest("under a held pointer, subspace shows whole solutions, and ends at the last place", async ({ open }) => {
  const link = `${SMALL}&solver.strategy=subspace${UNCHECKED}`;
  const page = await open(link);
  await done(page);
  await slider(page, "Pe").hover();
  await page.mouse.down();
  await done(page);
  const ranks = await slider(page, "Pe").evaluate(async (input) => {
    const seen = [];
    const observer = new MutationObserver(() => seen.push(Number(document.body.dataset.rank)));
    observer.observe(document.body, { attributeFilter: ["data-rank"] });
    for (let move = 0; move <= 80; move++) {
      input.value = move / 40;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve));
    }
    observer.disconnect();
    return seen;
  });
  const [low, high] = await Promise.all([1, 100].map(async (Pe) => (await done(await open(`${link}&Pe=${Pe}`))).rank));
  // A solve that a busy machine holds up may show before its end, so a few ranks may be lower.
  const whole = ranks.filter((rank) => rank >= low - 1);
  assert.ok(new Set(whole).size >= 3 && whole.length >= 0.75 * ranks.length, `${ranks}`);
  assert.equal((await done(page)).rank, high);

  await slide(slider(page, "Pe"), 0.5);
  await slide(slider(page, "Pe"), 0);
  await slider(page, "Pe").dispatchEvent("pointerup");
  assert.equal((await done(page)).rank, low);
  assert.equal(await data(page, "following"), null);
});

browserTest("a long measurement of the error shows how far it has come", async ({ open }) => {
  const page = await open("#preset=rotating&solver.strategy=subspace&mesh.x=128&mesh.y=128&solver.max_rank=2");
  const shown = () => page.locator("#error").filter({ hasText: /\d+% done/ });
  const first = await shown().textContent();
  await shown().filter({ hasNotText: first }).waitFor();
});

browserTest("no plot goes blank during a drag", async ({ open }) => {
  const page = await open(SMALL);
  await done(page);
  await picture(page, "space-mode");
  await page.evaluate(() => {
    window.looks = { all: 0, blank: 0 };
    (function look() {
      for (const name of ["residual", "solution", "space-mode"]) {
        const plot = document.querySelector(`[data-plot=${name}] canvas`);
        const row = plot.getContext("2d").getImageData(0, plot.height >> 1, plot.width, 1);
        window.looks.all++;
        if (new Set(new Uint32Array(row.data.buffer)).size < 3) window.looks.blank++;
      }
      requestAnimationFrame(look);
    })();
  });
  await drag(page, 30, 3);
  const { all, blank } = await page.evaluate(() => window.looks);
  assert.ok(all > 3 && blank === 0, `${blank} of ${all}`);
});

browserTest("memory stays flat over 500 moves", async ({ open }) => {
  const page = await open(`${SMALL}&solver.max_rank=12`, {
    before: (fresh) =>
      fresh.addInitScript(() => {
        const instantiate = WebAssembly.instantiate;
        WebAssembly.instantiate = async (...args) => (window.instance = await instantiate(...args));
      }),
  });
  const session = await page.context().newCDPSession(page);
  async function measure() {
    await done(page);
    await picture(page, "space-mode");
    await session.send("HeapProfiler.collectGarbage");
    const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    const wasm = await page.evaluate(() => window.instance.exports.memory.buffer.byteLength);
    return { nodes, listeners: jsEventListeners, heap: usedSize, wasm };
  }
  await done(page);
  await drag(page, 50, 5);
  const before = await measure();
  await drag(page, 500, 5);
  const after = await measure();
  for (const [name, allowance] of Object.entries({ nodes: 100, listeners: 5, heap: 1e6, wasm: 2 ** 19 })) {
    assert.ok(after[name] - before[name] <= allowance, `${name}: ${before[name]}, then ${after[name]}`);
  }
});
