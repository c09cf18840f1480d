// The solver's hot loops in the browser, against the processor's peak and against library code.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { ROOT } from "../tests/browser/harness/server.js";
import { RUNS, median, row, table, times } from "./report.js";

/** In the order of crates/core/examples/kernels.rs, with the library routine that each replaces. */
const KERNELS = [
  ["peak: f64x2 multiply and add in registers", ""],
  ["sine transform, 31 × 31 × 31", "nalgebra"],
  ["modes times a small matrix, 961 × 50 × 50", "nalgebra"],
  ["residual factor times a vector, 961 × 80", "nalgebra"],
  ["its transpose times a vector", "nalgebra"],
  ["nine-point matrix times a vector, 961 rows", "nalgebra-sparse CSR"],
  ["real banded LU, 961 rows", "nalgebra-sparse Cholesky"],
  ["complex banded LU, 961 rows", ""],
];

/** The module's bytes. */
function build() {
  const target = "wasm32-unknown-unknown";
  const words = `build --quiet --release --package pgd-core --example kernels --target ${target}`.split(" ");
  execFileSync("cargo", words, { cwd: ROOT, stdio: "inherit" });
  return readFileSync(resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", target, "release/examples/kernels.wasm"));
}

/**
 * Runs in the page: the operations a second of each kernel, ours then the library's, several times.
 * @param {{bytes: number[], compared: boolean[], runs: number}} job
 */
async function measure({ bytes, compared, runs }) {
  const { run } = (await WebAssembly.instantiate(new Uint8Array(bytes))).instance.exports;
  const rates = (kernel, library) => {
    const found = [];
    for (let repeats = 1; found.length < 2 * runs; ) {
      const start = performance.now();
      const operations = repeats * run(kernel, library, repeats);
      const seconds = (performance.now() - start) / 1e3;
      if (seconds < 0.04) repeats *= 2;
      else found.push(operations / seconds);
    }
    // The first half warms the code up.
    return found.slice(runs);
  };
  return compared.map((both, kernel) => [rates(kernel, 0), both ? rates(kernel, 1) : []]);
}

/** @param {import("./main.js").Bench} bench */
export async function kernels({ browser }) {
  const page = await browser.newPage();
  const bytes = [...build()];
  const rates = await page.evaluate(measure, { bytes, compared: KERNELS.map(([, library]) => !!library), runs: RUNS });
  await page.close();
  table("The hot loops", `In the browser, at the sizes of the rotating case, median of ${RUNS}.`, [
    "loop",
    "GFLOP/s",
    "share of peak",
    "speed against",
  ]);
  const peak = median(rates[0][0]);
  for (const [index, [name, library]] of KERNELS.entries()) {
    const [ours, theirs] = rates[index].map(median);
    const against = library && `${times(ours / theirs)} ${library}`;
    row(name, (ours / 1e9).toFixed(1), `${Math.round((100 * ours) / peak)}%`, against);
  }
}
