// A worker for a measurement of the error, a study, an accuracy check or an export. That code is in a
// module of its own, which the first result does not wait for. The worker's name is the exported
// function to call. Requests may arrive before the module does.

import * as program from "./pgd-jobs.js";

/** @type {unknown[]} */
const early = [];

self.onmessage = ({ data }) => {
  if (data instanceof Error) throw data;
  if (!(data instanceof WebAssembly.Module)) return void early.push(data);
  program.initSync({ module: data });
  Reflect.get(program, self.name)();
  for (const request of early.splice(0)) self.dispatchEvent(new MessageEvent("message", { data: request }));
};
