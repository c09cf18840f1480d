// A worker for a study, an accuracy check or an export. That code is in a module of its own, which
// the first result does not wait for. The worker's name is the exported function to call.

import { compile } from "./compile.js";
import instantiate, * as program from "./pgd-jobs.js";

/** @type {unknown[]} */
const early = [];
self.onmessage = ({ data }) => early.push(data);

async function start() {
  await instantiate({ module_or_path: await compile(new URL("pgd-jobs_bg.wasm", import.meta.url)) });
  Reflect.get(program, self.name)();
  for (const data of early) self.dispatchEvent(new MessageEvent("message", { data }));
}

// A rejected promise would not reach the page's error handler.
start().catch(reportError);
