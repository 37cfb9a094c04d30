import { nodeList } from '../../../services/medium/nodes/needs.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import { type NodeId, nodeName } from '../../../shared/network/protocol/messages.js';

/** What makes a run's rates differ from those of its scenario. It must not be overlooked, even beside --json. */
export function runWarnings({ events, missedDeadlines, nodes }: RunResult): string[] {
  const losses = events.filter(({ type, planned }) => type === 'node-lost' && !planned);
  const names = new Set(losses.map((event) => nodeName(event as NodeId)));
  const warnings: string[] = [];
  if (losses.length > 0) {
    const lost = nodeList(nodes.filter((node) => names.has(nodeName(node))));
    const since = losses[0].round < 0 ? 'acquisition' : `round ${losses[0].round}`;
    warnings.push(`The run lost ${lost}. From ${since} on, its rates are NOT those of the whole network.`);
  }
  if (missedDeadlines > 0) {
    warnings.push(
      `Nodes missed ${counted(missedDeadlines, 'deadline')}, which lowers the rates. Raise timing.slowdown.`,
    );
  }
  return warnings;
}
