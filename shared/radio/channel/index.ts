export { dopplerHz } from '../../units.js';
export { createChannel } from './create.js';
export type { Channel, ChannelFile, ChannelSample, Layout } from './types.js';
