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

/** The offsets of the lists that follow the single values, and the record's length. */
export interface RecordLayout {
  sumRateByRound: number;
  feedbackBitsByRound: number;
  firstStreamRates: number;
  lastStreamRates: number;
  width: number;
}

export function recordLayout({ rounds, ue }: Scenario): RecordLayout {
  const feedbackBitsByRound = SLOT_COUNT + rounds + 1;
  const firstStreamRates = feedbackBitsByRound + rounds + 1;
  const lastStreamRates = firstStreamRates + ue.count * ue.streams;
  const width = lastStreamRates + ue.count * ue.streams;
  return { sumRateByRound: SLOT_COUNT, feedbackBitsByRound, firstStreamRates, lastStreamRates, width };
}

function meanOver(rounds: readonly RoundResult[], pick: (round: RoundResult) => number | null): number {
  let sum = 0;
  let count = 0;
  for (const round of rounds) {
    const value = pick(round);
    if (value === null) continue;
    sum += value;
    count++;
  }
  return sum / count;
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
      record[layout.firstStreamRates + index] = rounds[0].streamRates[ue][stream];
      record[layout.lastStreamRates + index] = meanOver(last, (round) => round.streamRates[ue][stream]);
    }
  }
}

export function* eachRecord(records: Float64Array, width: number): Generator<Float64Array> {
  for (let start = 0; start < records.length; start += width) yield records.subarray(start, start + width);
}

export function bytesOf(values: Float64Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}
