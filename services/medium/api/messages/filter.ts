// Which messages a user looks for. It runs in a browser too.
import type { MessageHead } from '../shapes.js';

export interface MessageFilter {
  /** Either end, such as `ue3`. */
  node?: string;
  type?: string;
  /** True asks for dropped messages only. */
  dropped?: boolean;
}

export function passes({ from, to, type, dropped }: Omit<MessageHead, 'summary'>, filter: MessageFilter): boolean {
  const hasNode = !filter.node || from === filter.node || to === filter.node;
  return hasNode && type === (filter.type ?? type) && (dropped || !filter.dropped);
}
