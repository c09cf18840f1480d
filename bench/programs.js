// Running the native solver and the Python baselines.

import { execFileSync } from "node:child_process";
import { ROOT } from "../tests/browser/harness/server.js";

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

/**
 * The seconds that a baseline script takes.
 * @param {string} script
 * @param {string} problem
 * @returns {number}
 */
export const baseline = (script, problem) => run(process.env.PYTHON ?? "python3", [script, problem]).seconds;

/**
 * The native solver and time stepper, on a link or a file with some keys set.
 * @param {string} problem
 * @param {number} runs
 * @param {string[]} settings
 * @returns {{solver: number[], stepper: number[], rank: number, sweeps: number, iterations: number}}
 */
export function native(problem, runs, ...settings) {
  const cargo = "run --quiet --release --package pgd-core --example measure --".split(" ");
  return run("cargo", [...cargo, problem, String(runs), ...settings]);
}
