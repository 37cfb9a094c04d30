import { ACQUISITION } from '../../../shared/network/protocol/messages.js';
import type { MessageFilter } from '../../medium/api/messages/filter.js';
import type { Search } from '../../medium/api/messages/logs.js';
import type { RunSummary } from '../../medium/api/shapes.js';
import { get } from '../data/client.js';
import { whole } from '../format.js';

/** Near rounds are searched first, since far ones may have to be read from the capture. */
const STRETCHES = [8, 64, 1000];

/** The nearest round before or after `from` with a message that passes the filter. Throws if there is none. */
export async function seekRound(
  run: RunSummary,
  from: number,
  direction: 1 | -1,
  filter: MessageFilter,
): Promise<number> {
  const wanted = Object.entries(filter).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  if (wanted.length === 0) return from + direction;
  let unread = 0;
  for (let near = from + direction, step = 0; near >= ACQUISITION && near <= run.round; step++) {
    const far = Math.max(near + direction * ((STRETCHES[step] ?? 1000) - 1), ACQUISITION);
    const stretch = `round=${Math.min(near, far)}&count=${Math.abs(far - near) + 1}`;
    const found = await get<Search>(`runs/${run.id}/search?${stretch}&${new URLSearchParams(wanted)}`);
    const round = found.rounds.at(direction > 0 ? 0 : -1);
    if (round !== undefined) return round;
    unread += found.unread;
    near = far + direction;
  }
  const doubt = unread > 0 ? `, but for ${whole(unread)} whose messages are not at hand` : '';
  throw new Error(`No ${direction > 0 ? 'later' : 'earlier'} round has such a message${doubt}.`);
}
