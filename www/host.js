// What the Rust side needs to know about the site: where its files are, and how to start a worker.

import { compile, startWorker } from "./load.js";

/** @type {WebAssembly.Module | undefined} */
let shared;

/** @type {Promise<WebAssembly.Module> | undefined} */
let jobs;

/**
 * The URL of a file in this build's folder.
 * @param {string} path
 * @returns {string}
 */
export function assetUrl(path) {
  return new URL(path, import.meta.url).href;
}

/**
 * Keeps the page's compiled module for its workers.
 * @param {WebAssembly.Module} module
 */
export function share(module) {
  shared = module;
}

/**
 * Sends a worker the module `pgd-jobs`, or why there is none. A worker starts after every solve, so
 * the module is loaded and compiled only once; a failure is tried again.
 * @param {Worker} worker
 */
function handJobsTo(worker) {
  jobs ??= compile("pgd-jobs_bg.wasm");
  jobs.then(
    (module) => worker.postMessage(module),
    (cause) => {
      jobs = undefined;
      worker.postMessage(new Error(cause.message));
    },
  );
}

/**
 * Starts a worker of the page's own build.
 * @param {string} entry The exported function that takes over the worker's messages.
 * @returns {Worker}
 */
export function spawnWorker(entry) {
  const inPage = shared && WebAssembly.Module.exports(shared).some(({ name }) => name === entry);
  const worker = inPage ? startWorker("worker.js", "pgd-ui.js", entry) : startWorker("job-worker.js", "pgd-jobs.js", entry);
  if (inPage) worker.postMessage(shared);
  else handJobsTo(worker);
  return worker;
}
