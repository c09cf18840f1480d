// The native solver on the problems in bench/everyday, against scikit-fem and our own time stepper.

import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { ROOT } from "../tests/browser/harness/server.js";
import { baseline, native } from "./programs.js";
import { against, median, milliseconds, row, table } from "./report.js";

const FOLDER = "bench/everyday";
const RUNS = 3;
const GREEDY_RANK = 10;

export async function everyday() {
  const files = readdirSync(join(ROOT, FOLDER)).map((file) => [parse(file).name, `${FOLDER}/${file}`]);
  table(
    "Everyday problems",
    `Native \`subspace\` on the files in \`${FOLDER}\`, assembly included, median of ${RUNS}. Both rivals are ` +
      "Crank–Nicolson on the same mesh: `bench/everyday.py`, run once, and our own stepper.",
    ["problem", "rank", "subspace", "scikit-fem", "ratio", "our stepper", "ratio"],
  );
  for (const [name, file] of files) {
    const { solver, stepper, rank } = native(file, RUNS, "solver.strategy=subspace");
    const own = median(solver);
    const rival = (seconds) => [milliseconds(seconds), against(own / seconds)];
    row(name, rank, milliseconds(own), ...rival(baseline("bench/everyday.py", file)), ...rival(median(stepper)));
  }

  table("`greedy` on the same problems", "Native, one run.", [
    "problem",
    "first mode",
    `iterations a space solve, to rank ${GREEDY_RANK}`,
  ]);
  for (const [name, file] of files) {
    const [first, more] = [1, GREEDY_RANK].map((rank) => native(file, 1, `solver.max_rank=${rank}`));
    row(name, milliseconds(first.solver[0]), (more.iterations / more.sweeps).toFixed(1));
  }
}
