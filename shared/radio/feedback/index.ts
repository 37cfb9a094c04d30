import { differential } from './differential.js';
import { plain } from './plain.js';
import type { FeedbackScheme } from './scheme.js';

export { pack, unpack } from './plain.js';
export type { CodedLink, FeedbackScheme, LinkDecoder, LinkEncoder } from './scheme.js';

/** By the name that `feedback.coding` gives. */
export const FEEDBACK_SCHEMES: Readonly<Record<string, FeedbackScheme>> = { plain, differential };

export function feedbackScheme(name: string): FeedbackScheme {
  if (Object.hasOwn(FEEDBACK_SCHEMES, name)) return FEEDBACK_SCHEMES[name];
  throw new Error(`This node knows the feedback codings ${Object.keys(FEEDBACK_SCHEMES).join(', ')}, but not ${name}.`);
}
