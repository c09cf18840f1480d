// What the scripts use of the module that wasm-bindgen generates from crates/ui.

export default function instantiate(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
export function initSync(options: { module: WebAssembly.Module }): unknown;
export function start(onPanic: (cause: string) => void): void;
