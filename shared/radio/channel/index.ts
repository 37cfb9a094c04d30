export { createChannel } from './create.js';
export { dopplerHz } from './one-ring/model.js';
export type { Channel, ChannelFile, ChannelSample, Layout } from './types.js';
