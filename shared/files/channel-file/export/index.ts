import fs from 'node:fs';
import path from 'node:path';
import { InputError, messageOf } from '../../../errors.js';
import type { Matrix } from '../../../numeric/linalg/matrix.js';
import { dbmToWatts } from '../../../units.js';
import type { RoundSnapshot } from '../../result/observer.js';
import type { RunResult } from '../../result/types.js';
import { withoutChannelModel } from '../../scenario/channel-model.js';
import type { Scenario } from '../../scenario/schema/types.js';
import { makeFolder, writeFileAtomic } from '../../write.js';
import { entryCount } from '../formats/numbers.js';
import { CHANNEL_FILE_LIMITS, formatBytes } from '../limits.js';
import { type DenseArray, encodeMat, encodeNpz } from './write-arrays.js';

export const EXPORT_FORMAT_VERSION = 1;

export interface RunExport {
  /** Copies what it needs, so the snapshot's matrices may be reused. */
  record(snapshot: RoundSnapshot): void;
  /** Writes the arrays and the scenario that repeats the run, and returns their paths. Without a round, nothing. */
  finish(result: RunResult): Promise<string[]>;
}

const ENCODERS: Record<string, typeof encodeNpz | undefined> = { '.npz': encodeNpz, '.mat': encodeMat };
const COMPLEX_BYTES = 16;

type Signal = 'channels' | 'acquisitionChannel' | 'precoders' | 'combiners';

function isMoving({ ue, channel }: Scenario): boolean {
  return ue.speedKmh > 0 || channel.axes?.includes('time') === true;
}

/** The first axis of each counts rounds. It has size 1 for what does not change. */
function signalShapes(scenario: Scenario, rounds: number): Record<Signal, number[]> {
  const { bs, ue } = scenario;
  const sample = [bs.count, ue.count, ue.antennas, bs.antennas];
  return {
    channels: [isMoving(scenario) ? rounds : 1, ...sample],
    acquisitionChannel: [1, ...sample],
    precoders: [rounds, bs.count, ue.count, ue.streams, bs.antennas],
    combiners: [rounds, ue.count, ue.streams, ue.antennas],
  };
}

function checkSize(file: string, shapes: Record<Signal, number[]>): void {
  const bytes = Object.values(shapes).reduce((sum, shape) => sum + entryCount(shape) * COMPLEX_BYTES, 0);
  const limit = CHANNEL_FILE_LIMITS.exportBytes;
  if (bytes <= limit) return;
  throw new InputError(
    `Cannot export to ${file}: it would take ${formatBytes(bytes)}, and the limit is ${formatBytes(limit)}. ` +
      'Run fewer rounds.',
  );
}

function checkWritable(file: string, scenario: Scenario): void {
  try {
    makeFolder(path.dirname(file));
    fs.accessSync(path.dirname(file), fs.constants.W_OK);
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    if (existing && scenario.channel.file && fs.realpathSync(file) === fs.realpathSync(scenario.channel.file)) {
      throw new Error("that would overwrite the run's own channel file");
    }
  } catch (error) {
    throw new InputError(`Cannot export to ${file}: ${messageOf(error)}.`);
  }
}

/** Puts equal matrices one after another into the `block`th such group of `target`. */
function storeBlock(target: Float64Array, block: number, matrices: readonly Matrix[]): void {
  for (const [index, { rows, cols, data }] of matrices.entries()) {
    const length = 2 * rows * cols;
    target.set(data.subarray(0, length), (block * matrices.length + index) * length);
  }
}

/** A BS's rows go to the places of their streams. The streams that it does not send stay zero. */
function storePrecoders(target: Float64Array, { round, sent }: RoundSnapshot, { bs, ue }: Scenario): void {
  const width = 2 * bs.antennas;
  for (const [id, transmission] of sent.entries()) {
    if (!transmission) continue;
    const first = (round * bs.count + id) * ue.count * ue.streams;
    for (const [row, stream] of transmission.streams.entries()) {
      target.set(transmission.precoders.data.subarray(row * width, (row + 1) * width), (first + stream) * width);
    }
  }
}

function resultArrays({ rounds, serving, scenario }: RunResult): Record<string, DenseArray> {
  const { count, streams, noiseDbm } = scenario.ue;
  const streamRates = Float64Array.from(rounds.flatMap((round) => round.streamRates.flat()));
  return {
    streamRates: { shape: [rounds.length, count, streams], values: streamRates },
    sumRate: { shape: [rounds.length], values: Float64Array.from(rounds, (round) => round.sumRate) },
    timeMs: { shape: [rounds.length], values: Float64Array.from(rounds, (round) => round.timeMs) },
    serving: { shape: [count], values: Int32Array.from(serving) },
    noiseWatts: { shape: [], values: Float64Array.of(dbmToWatts(noiseDbm)) },
    formatVersion: { shape: [], values: Int32Array.of(EXPORT_FORMAT_VERSION) },
  };
}

/** The run's scenario with the exported channel in place of its own. Seed and drop stay, for they key the noise. */
function repeatingScenario({ scenario: original, serving, rounds }: RunResult, file: string): Scenario {
  const scenario = withoutChannelModel(original);
  const { gainDb: _applied, ues: _picked, ...channel } = scenario.channel;
  return {
    ...scenario,
    rounds: rounds.length - 1,
    ue: { ...scenario.ue, speedKmh: 0, serving },
    channel: {
      ...channel,
      file: `./${path.basename(file)}`,
      variable: 'channels',
      acquisitionVariable: 'acquisitionChannel',
      axes: [isMoving(scenario) ? 'time' : 0, 'bs', 'ue', 'ueAntenna', 'bsAntenna'],
    },
  };
}

/**
 * Collects a run's channels, precoders and combiners for an .npz or .mat file; docs/channel-files.md lists the arrays.
 * It refuses a bad path or an oversized run at once, so that no finished run is lost to either.
 */
export function createRunExport(file: string, scenario: Scenario): RunExport {
  const encode = ENCODERS[path.extname(file).toLowerCase()];
  if (!encode) throw new InputError(`Cannot export to ${file}: the name must end in .npz or .mat.`);
  const shapes = signalShapes(scenario, scenario.rounds + 1);
  checkSize(file, shapes);
  checkWritable(file, scenario);
  const signals = Object.fromEntries(
    Object.entries(shapes).map(([name, shape]) => [name, new Float64Array(2 * entryCount(shape))]),
  ) as Record<Signal, Float64Array>;

  return {
    record(snapshot) {
      const { round } = snapshot;
      if (round === 0) storeBlock(signals.acquisitionChannel, 0, snapshot.acquisitionChannel);
      if (round < shapes.channels[0]) storeBlock(signals.channels, round, snapshot.channel);
      storePrecoders(signals.precoders, snapshot, scenario);
      storeBlock(signals.combiners, round, snapshot.combiners);
    },

    async finish(result) {
      if (result.rounds.length === 0) return [];
      const arrays: Record<string, DenseArray> = {};
      // A run that was stopped has fewer rounds than there is room for.
      for (const [name, shape] of Object.entries(signalShapes(scenario, result.rounds.length))) {
        arrays[name] = { shape, values: signals[name as Signal].subarray(0, 2 * entryCount(shape)), complex: true };
      }
      const scenarioFile = `${file}.scenario.json`;
      await writeFileAtomic(file, encode({ ...arrays, ...resultArrays(result) }));
      await writeFileAtomic(scenarioFile, `${JSON.stringify(repeatingScenario(result, file), null, 2)}\n`);
      return [file, scenarioFile];
    },
  };
}
