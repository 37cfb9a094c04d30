import { InputError } from './errors.js';

/**
 * Refuses an option that a function of the library does not have, since a mistyped one would change nothing without a
 * word. An instance of a class, such as an observer, may have fields of its own.
 */
export function checkOptions<Options extends object>(
  functionName: string,
  options: Options | undefined,
  known: Record<keyof Options, true>,
): void {
  if (options === undefined || options === null) return;
  if (typeof options !== 'object' || Array.isArray(options)) {
    throw new InputError(`The options of ${functionName} must be an object.`);
  }
  if (![Object.prototype, null].includes(Object.getPrototypeOf(options))) return;
  const problems = Object.keys(options)
    .filter((key) => !Object.hasOwn(known, key))
    .map((key) => ({ key, message: `${functionName} has no option ${JSON.stringify(key)}.` }));
  if (problems.length === 0) return;
  const messages = problems.map(({ message }) => message).join(' ');
  throw new InputError(`${messages} Its options are ${Object.keys(known).join(', ')}.`, problems);
}
