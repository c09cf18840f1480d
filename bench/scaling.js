// How time and memory grow with the mesh, and what the presets need.

import { wasmMemory } from "../tests/browser/harness/measure.js";
import { result, solveAgain } from "./page.js";
import { judged, median, megabytes, milliseconds, repeat, row, table, times } from "./report.js";

const RANK = 10;
const RUNS = 3;
/** 199² is 9.98 times 63², and 98² is 9.99 times 31². */
const CASES = [
  { name: "oscillating, greedy", keys: "preset=oscillating", cells: 200, steps: 81_920 },
  { name: "rotating, greedy", keys: "preset=rotating", cells: 99, steps: 10_240 },
  { name: "rotating, subspace", keys: "preset=rotating&solver.strategy=subspace", cells: 99, steps: 10_240 },
];

/** @param {import("./main.js").Bench} bench */
export async function scaling({ visit }) {
  table(
    "Ten times the mesh",
    `In the page, up to rank ${RANK}, assembly included, median of ${RUNS}. Memory is the worker's. ` +
      "The targets are 13× the time per sweep and 12× the memory.",
    ["case", "mesh", "time per sweep", "growth", "wasm memory", "growth"],
  );
  const measure = (keys) =>
    visit(`#${keys}&solver.max_rank=${RANK}`, async (page) => {
      const bytes = (await wasmMemory(page)).workers;
      const runs = await repeat(RUNS, () => solveAgain(page));
      return { bytes, sweep: median(runs.map(({ seconds, sweeps }) => seconds / sweeps)) };
    });
  const growth = (ratio, limit) => judged(times(ratio), ratio <= limit);
  for (const { name, keys, cells, steps } of CASES) {
    const base = await measure(keys);
    row(name, "the paper's", milliseconds(base.sweep), "", megabytes(base.bytes), "");
    const meshes = { "10× time cells": `mesh.t=${steps}`, "10× space unknowns": `mesh.x=${cells}&mesh.y=${cells}` };
    for (const [mesh, sizes] of Object.entries(meshes)) {
      const { sweep, bytes } = await measure(`${keys}&${sizes}`);
      row("", mesh, milliseconds(sweep), growth(sweep / base.sweep, 13), megabytes(bytes), growth(bytes / base.bytes, 12));
    }
  }
}

/** @param {import("./main.js").Bench} bench */
export async function memory({ visit }) {
  table(
    "The presets",
    "One solve in a newly opened page. The target for the wasm memory of page and worker together is 100 MB.",
    ["preset", "rank", "time", "worker", "page", "together"],
  );
  const presets = await visit("#preset=heat", (page) =>
    page.locator("#preset option").evaluateAll((options) => options.map((option) => option.value)),
  );
  for (const preset of presets.filter(Boolean)) {
    await visit(`#preset=${preset}`, async (page) => {
      const { rank, seconds } = await result(page);
      const { page: own, workers } = await wasmMemory(page);
      const together = judged(megabytes(own + workers), own + workers < 100e6);
      row(preset, rank, milliseconds(seconds), megabytes(workers), megabytes(own), together);
    });
  }
}
