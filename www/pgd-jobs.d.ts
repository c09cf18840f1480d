// What the scripts use of the module that wasm-bindgen generates from the binary pgd-jobs.

export { default } from "./pgd-ui.js";
