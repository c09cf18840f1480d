// The page against scikit-fem, against the native build, and against our own time stepper.

import { result, solveAgain } from "./page.js";
import { baseline, native } from "./programs.js";
import { RUNS, against, median, milliseconds, repeat, row, table, times } from "./report.js";

/** Cases of one preset share their baseline, since a time step costs the same at any Péclet number. */
const CASES = [
  { name: "heat, greedy", preset: "heat", keys: "" },
  { name: "oscillating, greedy", preset: "oscillating", keys: "" },
  { name: "rotating, greedy", preset: "rotating", keys: "" },
  { name: "rotating, subspace", preset: "rotating", keys: "&solver.strategy=subspace" },
  { name: "rotating at Pe = 1000, subspace", preset: "rotating", keys: "&Pe=1000&solver.strategy=subspace" },
];

/** @param {import("./main.js").Bench} bench */
export async function speed({ visit }) {
  const baselines = {};
  const rows = [];
  for (const { name, preset, keys } of CASES) {
    const fragment = `#preset=${preset}${keys}`;
    const visits = await repeat(RUNS, (index) =>
      visit(fragment, async (page) => ({
        ...(await result(page)),
        again: index === 0 ? await repeat(RUNS, () => solveAgain(page)) : [],
      })),
    );
    const seconds = (runs) => median(runs.map((run) => run.seconds));
    const { rank, sweeps, again } = visits[0];
    const base = (baselines[preset] ??= median(await repeat(RUNS, () => baseline("bench/time_stepping.py", preset))));
    const { solver, stepper } = native(fragment, RUNS);
    const natively = { solver: median(solver), stepper: median(stepper) };
    rows.push({ name, rank, sweeps, base, first: seconds(visits), again: seconds(again), ...natively });
  }

  table(
    "The page against scikit-fem",
    `Assembly and solve at the paper's sizes, median of ${RUNS}. "First" is a newly opened page, whose ` +
      `code the browser is still optimising. "Again" is a later solve, as after a slider's move.`,
    ["case", "rank", "sweeps", "scikit-fem", "first", "ratio", "again", "ratio"],
  );
  for (const { name, rank, sweeps, base, first, again } of rows) {
    const cells = (seconds) => [milliseconds(seconds), against(seconds / base)];
    row(name, rank, sweeps, milliseconds(base), ...cells(first), ...cells(again));
  }

  table(
    "The page against the native build and our own time stepper",
    `Median of ${RUNS}. The stepper is native Crank–Nicolson.`,
    ["case", "wasm, again", "native", "wasm / native", "stepper", "native against the stepper"],
  );
  for (const { name, again, solver, stepper } of rows) {
    const ratio = times(again / solver);
    row(name, milliseconds(again), milliseconds(solver), ratio, milliseconds(stepper), against(solver / stepper));
  }
}
