// How time and memory grow with the mesh, and what the presets need.

import { wasmMemory } from "../tests/browser/harness/measure.js";
import { result, solveAgain } from "./page.js";
import { median, megabytes, milliseconds, repeat, row, table, times } from "./report.js";

const RANK = 10;
const RUNS = 3;
/** 199² is 9.98 times 63², 98² is 9.99 times 31², and 202 × 101 is 9.96 times 64 × 32. */
const CASES = [
  { name: "oscillating, greedy", keys: "preset=oscillating", cells: [200, 200], steps: 81_920 },
  { name: "rotating, greedy", keys: "preset=rotating", cells: [99, 99], steps: 10_240 },
  { name: "rotating, subspace", keys: "preset=rotating&solver.strategy=subspace", cells: [99, 99], steps: 10_240 },
  { name: "plate-with-hole, subspace, adapted", keys: "preset=plate-with-hole", cells: [202, 101], steps: 1000 },
];

/** @param {import("./main.js").Bench} bench */
export async function scaling({ visit }) {
  table(
    "Ten times the mesh",
    `In the page, up to rank ${RANK}, assembly included, median of ${RUNS}. Memory is the worker's.`,
    ["case", "mesh", "time", "growth", "wasm memory", "growth"],
  );
  const measure = (keys) =>
    visit(`#${keys}&solver.max_rank=${RANK}`, async (page) => {
      const bytes = (await wasmMemory(page)).workers;
      const runs = await repeat(RUNS, () => solveAgain(page));
      return { bytes, time: median(runs.map(({ seconds }) => seconds)) };
    });
  for (const { name, keys, cells: [x, y], steps } of CASES) {
    const base = await measure(keys);
    row(name, "its own", milliseconds(base.time), "", megabytes(base.bytes), "");
    const meshes = { "10× time cells": `mesh.t=${steps}`, "10× space unknowns": `mesh.x=${x}&mesh.y=${y}` };
    for (const [mesh, sizes] of Object.entries(meshes)) {
      const { time, bytes } = await measure(`${keys}&${sizes}`);
      row("", mesh, milliseconds(time), times(time / base.time), megabytes(bytes), times(bytes / base.bytes));
    }
  }
}

/** @param {import("./main.js").Bench} bench */
export async function memory({ visit }) {
  table(
    "The presets",
    "One solve in a newly opened page. Memory is wasm memory, without the worker that measures the error.",
    ["preset", "rank", "time", "worker", "page", "together"],
  );
  const presets = await visit("#preset=heat", (page) =>
    page.locator("#preset option").evaluateAll((options) => options.map((option) => option.value)),
  );
  for (const preset of presets.filter(Boolean)) {
    await visit(`#preset=${preset}`, async (page) => {
      const { rank, seconds } = await result(page);
      const { page: own, workers } = await wasmMemory(page);
      row(preset, rank, milliseconds(seconds), megabytes(workers), megabytes(own), megabytes(own + workers));
    });
  }
}
