import { InputError } from '../../../shared/errors.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { listed } from '../../../shared/files/scenario/schema/wording.js';
import { CENTRAL_UNIT, type NodeId, nodeName, type Role } from '../../../shared/network/protocol/messages.js';
import { MAX_FRAME_BYTES } from '../../../shared/network/transport/limits.js';

const COMPLEX_BYTES = 16;

export function neededNodes({ bs, ue, architecture }: Scenario): NodeId[] {
  const all = (role: Role, length: number): NodeId[] => Array.from({ length }, (_, id) => ({ role, id }));
  return [...all('bs', bs.count), ...all('ue', ue.count), ...(architecture === 'centralized' ? [CENTRAL_UNIT] : [])];
}

/** Splits nodes, which are in order, into stretches of one role with consecutive ids. */
export function stretches(nodes: readonly NodeId[], longest: number = Number.POSITIVE_INFINITY): NodeId[][] {
  const all: NodeId[][] = [];
  for (const node of nodes) {
    const open = all.at(-1);
    const follows = open && open.length < longest && open[0].role === node.role && open[0].id + open.length === node.id;
    if (follows) open.push(node);
    else all.push([node]);
  }
  return all;
}

/** Such as "bs3, ue0 to ue7 and central-unit". */
export function nodeList(nodes: readonly NodeId[]): string {
  const names = stretches(nodes).flatMap((stretch) =>
    stretch.length > 4 ? `${nodeName(stretch[0])} to ${nodeName(stretch.at(-1))}` : stretch.map(nodeName),
  );
  return listed(names, 'and');
}

/** Refuses a scenario in which a correct BS would be dropped for an oversized Transmission. */
export function checkFrameSize({ bs, ue, band, pilots }: Scenario): void {
  const subbands = band?.subbands ?? 1;
  const columns = pilots.csiRsLength + subbands * (pilots.dmrsLength + ue.count * ue.streams);
  const bytes = COMPLEX_BYTES * bs.antennas * columns;
  if (bytes < MAX_FRAME_BYTES) return;
  throw new InputError(
    `A BS would send frames of ${Math.ceil(bytes / 2 ** 20)} MiB, and a socket takes ${MAX_FRAME_BYTES / 2 ** 20} MiB. ` +
      `Lower bs.antennas, ${subbands > 1 ? 'band.subbands, ' : ''}pilots.csiRsLength or pilots.dmrsLength, ` +
      'or use "ecsi run --in-process".',
  );
}
