export { deriveKey } from './key.js';
export { type RandomStream, randomStream } from './stream.js';
