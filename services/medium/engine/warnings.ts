// Reasons why a run's numbers may not be those that the user meant. A warning's first sentence is the same in every drop.
import { ueRates } from '../../../shared/files/result/text.js';
import type { Rehearsal, RunResult } from '../../../shared/files/result/types.js';
import { describeChannelFile } from '../../../shared/files/scenario/describe.js';
import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';
import { counted, listed } from '../../../shared/files/scenario/schema/wording.js';
import { scenarioWarnings } from '../../../shared/files/scenario/warnings.js';
import { type NodeId, nodeName, roundName } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { blockOf } from '../../../shared/numeric/linalg/index.js';
import type { ChannelSample } from '../../../shared/radio/channel/types.js';
import { singularShares } from '../../../shared/radio/feedback/estimate.js';

type Books = Pick<RunResult, 'rounds' | 'events'>;

/** A singular value this far below the largest does not count toward a link's rank. */
const RANK_FLOOR_DB = 30;

/** A BS has drained when its power is below this share of the highest that it has sent. */
const DRAINED = 0.1;

/** A UE is no longer served below this rate, in bit/s/Hz. */
const STARVED = 0.01;

const MOST_NAMED = 6;

function named(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return listed(more > 0 ? [...names.slice(0, MOST_NAMED), `${more} more`] : names, 'and');
}

export function inputWarnings(prepared: PreparedScenario): string[] {
  return [...(describeChannelFile(prepared)?.warnings ?? []), ...scenarioWarnings(prepared)];
}

/** Precoders that aim for the least error spend the power on streams that the channel cannot carry. */
export function rankWarnings(sample: ChannelSample, settings: RunSettings): string[] {
  const { serving, streams, subbands = 1 } = settings;
  if (streams === 1 || settings.chooseStreams || settings.joint) return [];
  const ranks = serving.map((bs, ue) => {
    const shares = singularShares(blockOf(sample[bs], ue, serving.length), subbands, streams);
    return shares.filter((share) => share > 10 ** (-RANK_FLOOR_DB / 10)).length;
  });
  const short = ranks.filter((rank) => rank > 0 && rank < streams);
  if (2 * short.length < ranks.length) return [];
  return [
    'The UEs have more streams than their channels carry, which lowers the rates. ' +
      `ue.streams is ${streams}, but the link to its BS has fewer singular values within ${RANK_FLOOR_DB} dB of the largest for ` +
      `${short.length} of ${counted(ranks.length, 'UE')}, and as few as ${Math.min(...short)}. Set ue.streams=auto.`,
  ];
}

function drainWarnings({ rounds }: Books, { bsPowerW, fullPower }: RunSettings): string[] {
  const last = rounds.at(-1)?.bsPowerW;
  if (!last || fullPower) return [];
  const hasDrained = (bs: number): boolean =>
    last[bs] > 0 && rounds.some((round) => last[bs] < DRAINED * (round.bsPowerW?.[bs] ?? 0));
  const drained = [...last.keys()].filter(hasDrained);
  if (drained.length === 0) return [];
  const lowest = Math.min(...drained.map((bs) => last[bs]));
  return [
    "The precoders have drained a BS's power, which can lower the rates. " +
      `By round ${rounds.length - 1}, ${named(drained.map((bs) => `bs${bs}`))} had fallen to as little as ` +
      `${(10 * Math.log10(bsPowerW / lowest)).toFixed(0)} dB below the limit. Set precoding.fullPower=true.`,
  ];
}

/** What a prediction may miss counts as noise, and weighted MMSE gives up a UE that seems to drown in it. */
function starvationWarnings({ rounds, events }: Books, { centralized, tracking }: RunSettings): string[] {
  if (!centralized || !tracking?.fair || rounds.length === 0) return [];
  const last = rounds[rounds.length - 1];
  const atFirst = ueRates(rounds[0]);
  const starved = ueRates(last).filter((rate, ue) => atFirst[ue] >= STARVED && rate < STARVED);
  if (starved.length === 0 || events.some(({ type }) => type === 'node-lost')) return [];
  return [
    'The central unit has stopped serving some UEs, which the sum rate hides. ' +
      `In round ${last.round}, that is ${starved.length} of ${counted(last.streamRates.length, 'UE')}. ` +
      'It gives up those that it has no room for, or cannot predict across the delay and the losses. Try architecture=distributed.',
  ];
}

function lossWarnings({ events }: Books): string[] {
  const losses = events.filter(({ type, planned }) => type === 'node-lost' && !planned);
  if (losses.length === 0) return [];
  const lost = named([...new Set(losses.map((event) => nodeName(event as NodeId)))]);
  return [`The run lost ${lost}. From ${roundName(losses[0].round)} on, its rates are NOT those of the whole network.`];
}

export function deadlineWarnings(missed: number, slowdown: number, rehearsal?: Rehearsal): string[] {
  if (missed === 0) return [];
  const kept = rehearsal?.keptSlowdown ?? 0;
  const advice =
    kept > slowdown
      ? `Going by the rehearsal, this machine keeps timing.slowdown=${kept}.`
      : `The machine or a link was slower than in the rehearsal. Try timing.slowdown=${2 * slowdown}.`;
  return [`Nodes missed ${counted(missed, 'deadline')}, which lowers the rates. ${advice}`];
}

/** Those that arise as the run goes on. */
export function runWarnings(books: Books, settings: RunSettings): string[] {
  return [...drainWarnings(books, settings), ...starvationWarnings(books, settings), ...lossWarnings(books)];
}
