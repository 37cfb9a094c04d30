import { hostNodes, type NodeHost, type NodeOptions } from '../../shared/network/transport/node-host.js';
import { createUe } from './node.js';

/** Attaches one or more UEs to a medium, and keeps them attached. */
export function startUe(options: NodeOptions): NodeHost {
  return hostNodes('ue', createUe, options);
}
