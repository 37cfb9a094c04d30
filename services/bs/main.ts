import { hostNodes, type NodeHost, type NodeOptions } from '../../shared/network/transport/node-host.js';
import { createBs } from './node.js';

/** Attaches one or more BSs to a medium, and keeps them attached. */
export function startBs(options: NodeOptions): NodeHost {
  return hostNodes('bs', createBs, options);
}
