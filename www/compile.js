export { compile } from "./load.js";
