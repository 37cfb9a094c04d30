import { InProcessRun, runInProcess } from '../../../../lab/run/in-process.js';
import type { MessageRecord } from '../../../../shared/files/result/observer.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { applyOverrides, resolveScenario } from '../../../../shared/files/scenario/index.js';
import type { ChannelFile } from '../../../../shared/radio/channel/types.js';

/** A network that is quick to run. */
export const SMALL = ['bs.count=3', 'bs.antennas=8', 'ue.count=5', 'ue.antennas=3', 'ue.streams=2', 'feedback.beams=4'];

export const ARCHITECTURES = ['architecture=distributed', 'architecture=centralized'];

export function prepare(settings: string[], channelFile?: ChannelFile) {
  return { scenario: resolveScenario(applyOverrides({}, settings), channelFile), channelFile };
}

export function run(...settings: string[]): RunResult {
  return runInProcess(prepare(settings), { countWireBytes: false });
}

/** A run with every message that it sent. */
export function trace(...settings: string[]) {
  const records: MessageRecord[] = [];
  const result = runInProcess(prepare(settings), { onMessage: (record) => records.push(record) });
  return { result, records, ofType: (type: string) => records.filter(({ message }) => message.body.type === type) };
}

/** A run in which something is done to the engine between rounds, before the round given. */
export function runWith(settings: string[], before: Record<number, (engine: InProcessRun['engine']) => void>) {
  const running = new InProcessRun(prepare(settings), { countWireBytes: false });
  const { engine } = running;
  const pending = new Map(Object.entries(before));
  do {
    const key = String(engine.round + 1);
    if (!engine.betweenRounds) continue;
    pending.get(key)?.(engine);
    pending.delete(key);
  } while (running.step());
  return running.result();
}

export const sumRates = (result: RunResult) => result.rounds.map(({ sumRate }) => sumRate);

export const allRates = (result: RunResult) => result.rounds.flatMap(({ streamRates }) => streamRates.flat());

export const finalRate = (result: RunResult) => result.rounds[result.rounds.length - 1].sumRate;

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean final sum rate over the first drops. */
export function meanRate(drops: number, ...settings: string[]) {
  return mean(Array.from({ length: drops }, (_, drop) => finalRate(run(...settings, `drop=${drop}`))));
}

export function largestGap(a: number[], b: number[]) {
  if (a.length !== b.length) throw new Error(`${a.length} values against ${b.length}`);
  return a.reduce((gap, value, index) => Math.max(gap, Math.abs(value - b[index])), 0);
}
