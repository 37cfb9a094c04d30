import type { Family } from '../family.js';
import { read, write } from './bits.js';
import { type EType2Indices, picture, precoders } from './coefficients.js';
import { search } from './search.js';

export const ETYPE2: Family<EType2Indices> = { search, precoders, write, read, picture };
