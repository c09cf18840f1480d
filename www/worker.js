// A worker on the page's module. Its name is the exported function to call, and its first message is
// that module. Nothing is asynchronous, so later messages wait in order and none is lost.

import * as program from "./pgd-ui.js";

self.onmessage = (/** @type {MessageEvent<WebAssembly.Module>} */ { data: module }) => {
  self.onmessage = null;
  program.initSync({ module });
  Reflect.get(program, self.name)();
};
