// Every worker starts here. Its name is the exported function to call, and its first message is the
// compiled module. Nothing is asynchronous, so later messages wait in order and none is lost.

import * as program from "./pgd-ui.js";

self.onmessage = (/** @type {MessageEvent<WebAssembly.Module>} */ { data: module }) => {
  self.onmessage = null;
  program.initSync({ module });
  Reflect.get(program, self.name)();
};
