// The page against scikit-fem, against the native build, and against our own time stepper.

import { execFileSync } from "node:child_process";
import { ROOT } from "../tests/browser/harness/server.js";
import { result, solveAgain } from "./page.js";
import { RUNS, judged, median, milliseconds, repeat, row, table, times } from "./report.js";

/** Each case may take `limit` times the baseline. A time step costs the same at any Péclet number. */
const CASES = [
  { name: "heat, greedy", preset: "heat", keys: "", limit: 1 / 50 },
  { name: "oscillating, greedy", preset: "oscillating", keys: "", limit: 1 / 40 },
  { name: "rotating, greedy", preset: "rotating", keys: "", limit: 12 },
  { name: "rotating, subspace", preset: "rotating", keys: "&solver.strategy=subspace", limit: 4 },
  { name: "rotating at Pe = 1000, subspace", preset: "rotating", keys: "&Pe=1000&solver.strategy=subspace", limit: 8 },
];

/**
 * The JSON that a program prints.
 * @param {string} program
 * @param {string[]} words
 */
function run(program, words) {
  // Pinning OpenBLAS to an old kernel would slow the baseline.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return JSON.parse(execFileSync(program, words, { cwd: ROOT, env, encoding: "utf8" }));
}

/** @param {string} preset */
async function baseline(preset) {
  const python = process.env.PYTHON ?? "python3";
  return median(await repeat(RUNS, () => run(python, ["bench/time_stepping.py", preset]).seconds));
}

/** @param {string} fragment */
function native(fragment) {
  const cargo = "run --quiet --release --package pgd-core --example measure --".split(" ");
  const { solver, stepper } = run("cargo", [...cargo, fragment, String(RUNS)]);
  return { native: median(solver), stepper: median(stepper) };
}

/** @param {number} ratio */
const against = (ratio) => (ratio < 1 ? `${times(1 / ratio)} faster` : `${times(ratio)} its time`);

/** @param {import("./main.js").Bench} bench */
export async function speed({ visit }) {
  const baselines = {};
  const rows = [];
  for (const { name, preset, keys, limit } of CASES) {
    const fragment = `#preset=${preset}${keys}`;
    const visits = await repeat(RUNS, (index) =>
      visit(fragment, async (page) => ({
        ...(await result(page)),
        again: index === 0 ? await repeat(RUNS, () => solveAgain(page)) : [],
      })),
    );
    const seconds = (runs) => median(runs.map((run) => run.seconds));
    const { rank, sweeps, again } = visits[0];
    const base = (baselines[preset] ??= await baseline(preset));
    rows.push({ name, limit, rank, sweeps, base, first: seconds(visits), again: seconds(again), ...native(fragment) });
  }

  table(
    "The page against scikit-fem",
    `Assembly and solve at the paper's sizes, median of ${RUNS}. "First" is a newly opened page, whose ` +
      `code the browser is still optimising. "Again" is a later solve, as after a slider's move.`,
    ["case", "rank", "sweeps", "scikit-fem", "first", "ratio", "again", "ratio", "target"],
  );
  for (const { name, limit, rank, sweeps, base, first, again } of rows) {
    const cells = (seconds) => [milliseconds(seconds), judged(against(seconds / base), seconds / base <= limit)];
    row(name, rank, sweeps, milliseconds(base), ...cells(first), ...cells(again), against(limit));
  }

  table(
    "The page against the native build and our own time stepper",
    `Median of ${RUNS}. The target for wasm / native is 2×. The stepper is native Crank–Nicolson.`,
    ["case", "wasm, again", "native", "wasm / native", "stepper", "native against the stepper"],
  );
  for (const { name, again, native, stepper } of rows) {
    const ratio = judged(times(again / native), again / native <= 2);
    row(name, milliseconds(again), milliseconds(native), ratio, milliseconds(stepper), against(native / stepper));
  }
}
