export { deriveKey } from './key.js';
export { type Noise, noiseOf, type RandomStream, randomStream } from './stream.js';
