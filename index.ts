export { InputError } from "./shared/errors.js";
