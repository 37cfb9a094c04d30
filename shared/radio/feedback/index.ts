import type { Coding } from './coding.js';
import { differential } from './differential.js';
import { plain } from './plain.js';

export type { CodedLink, Coding, LinkDecoder, LinkEncoder, LinkFormat } from './coding.js';

/** By the name that `feedback.coding` gives. Plug-ins add to these. */
export const CODINGS: Readonly<Record<string, Coding>> = { plain, differential };
