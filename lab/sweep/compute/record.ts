// All that a sweep keeps of a drop is one flat record of doubles. The same bytes cross threads, Redis and the
// checkpoint, so a value is never rounded on its way. A change here needs a new checkpoint format version.
import type { RoundResult, RunResult } from '../../../shared/files/result/types.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';

/** Where the single values stand. NaN means that the drop has none. */
export const SLOT = {
  drop: 0,
  sumRate: 1,
  feedbackBitsPerRound: 2,
  backhaulBitsPerRound: 3,
  acquisitionMs: 4,
  acquisitionBackhaulBits: 5,
  ownCellAgeMs: 6,
  otherCellAgeMs: 7,
} as const;

const SLOT_COUNT = Object.keys(SLOT).length;

/** Single values that stand after the lists, where a record of checkpoint format 1 ends. */
export const TAIL = { sgcs: 0, pmiBitsPerRound: 1, acquisitionPmiBits: 2, predictionError: 3 } as const;

/** The offsets of the lists that follow the single values, and the record's length. */
export interface RecordLayout {
  sumRateByRound: number;
  feedbackBitsByRound: number;
  firstStreamRates: number;
  lastStreamRates: number;
  tail: number;
  width: number;
}

export function recordLayout({ rounds, ue }: Scenario): RecordLayout {
  const feedbackBitsByRound = SLOT_COUNT + rounds + 1;
  const firstStreamRates = feedbackBitsByRound + rounds + 1;
  const lastStreamRates = firstStreamRates + ue.count * ue.streams;
  const tail = lastStreamRates + ue.count * ue.streams;
  const width = tail + Object.keys(TAIL).length;
  return { sumRateByRound: SLOT_COUNT, feedbackBitsByRound, firstStreamRates, lastStreamRates, tail, width };
}

function meanOver(rounds: readonly RoundResult[], pick: (round: RoundResult) => number | null | undefined): number {
  let sum = 0;
  let count = 0;
  for (const round of rounds) {
    const value = pick(round);
    if (value === null || value === undefined) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** NaN for a stream that the UE chose in none of the rounds. Otherwise a UE's streams add up to its rate. */
function streamRate(rounds: readonly RoundResult[], ue: number, stream: number): number {
  if (rounds.every(({ streamRates }) => stream >= streamRates[ue].length)) return Number.NaN;
  return meanOver(rounds, ({ streamRates }) => streamRates[ue][stream] ?? 0);
}

export function writeRecord(record: Float64Array, result: RunResult, lastRounds: number): void {
  const { scenario, rounds } = result;
  const layout = recordLayout(scenario);
  const later = rounds.slice(1);
  const last = rounds.slice(-lastRounds);
  record[SLOT.drop] = scenario.drop;
  record[SLOT.sumRate] = meanOver(last, (round) => round.sumRate);
  record[SLOT.feedbackBitsPerRound] = meanOver(later, (round) => round.feedbackBits);
  record[SLOT.backhaulBitsPerRound] = meanOver(later, (round) => round.backhaulBits);
  record[SLOT.acquisitionMs] = result.acquisitionMs;
  record[SLOT.acquisitionBackhaulBits] = result.acquisitionOverhead.backhaul.payloadBits;
  record[SLOT.ownCellAgeMs] = meanOver(last, (round) => round.ownCellAgeMs);
  record[SLOT.otherCellAgeMs] = meanOver(last, (round) => round.otherCellAgeMs);
  for (let index = 0; index <= scenario.rounds; index++) {
    const { sumRate, feedbackBits } = rounds[index];
    if (!Number.isFinite(sumRate)) throw new Error(`round ${index} has a sum rate of ${sumRate}`);
    record[layout.sumRateByRound + index] = sumRate;
    record[layout.feedbackBitsByRound + index] = feedbackBits;
  }
  for (let ue = 0, index = 0; ue < scenario.ue.count; ue++) {
    for (let stream = 0; stream < scenario.ue.streams; stream++, index++) {
      record[layout.firstStreamRates + index] = streamRate(rounds.slice(0, 1), ue, stream);
      record[layout.lastStreamRates + index] = streamRate(last, ue, stream);
    }
  }
  // A scheme that reports only before round 0 works from those reports to the end.
  const reporting = last.some((round) => round.sgcs !== undefined) ? last : rounds;
  const tail = record.subarray(layout.tail);
  tail[TAIL.sgcs] = meanOver(reporting, (round) => round.sgcs);
  tail[TAIL.pmiBitsPerRound] = meanOver(later, (round) => round.pmiBits);
  tail[TAIL.acquisitionPmiBits] = rounds[0].pmiBits ?? Number.NaN;
  tail[TAIL.predictionError] = meanOver(last, ({ predictionErrorDb: db }) => (db === undefined ? db : 10 ** (db / 10)));
}

export function* eachRecord(records: Float64Array, width: number): Generator<Float64Array> {
  for (let start = 0; start < records.length; start += width) yield records.subarray(start, start + width);
}

export function bytesOf(values: Float64Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}
