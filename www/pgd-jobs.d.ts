// What the scripts use of the module that wasm-bindgen generates from the binary pgd-jobs.

export { initSync } from "./pgd-ui.js";
