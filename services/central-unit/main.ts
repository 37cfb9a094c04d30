import { hostNodes, type NodeHost, type NodeOptions } from '../../shared/network/transport/node-host.js';
import { createCentralUnit } from './node.js';

/** Attaches a central unit to a medium, and keeps it attached. */
export function startCentralUnit(options: NodeOptions): NodeHost {
  return hostNodes('central-unit', createCentralUnit, options);
}
