import fs from 'node:fs';
import path from 'node:path';
import { InputError, messageOf } from '../../../errors.js';
import type { Matrix } from '../../../numeric/linalg/matrix.js';
import type { ChannelFile, ChannelSample } from '../../../radio/channel/types.js';
import { dbmToWatts } from '../../../units.js';
import type { RoundSnapshot } from '../../result/observer.js';
import type { RunResult } from '../../result/types.js';
import { withoutChannelModel } from '../../scenario/channel-model.js';
import { assumedDopplerHz, bandwidthMhzOf, subbandMhzOf, subbandsOf } from '../../scenario/schema/derived.js';
import type { Scenario } from '../../scenario/schema/types.js';
import { makeFolder, writeFileAtomic } from '../../write.js';
import { exportAxes } from '../axis-names.js';
import { entryCount } from '../formats/numbers.js';
import { CHANNEL_FILE_LIMITS, formatBytes } from '../limits.js';
import { type DenseArray, encodeMat, encodeNpz } from './write-arrays.js';

/** A run on several subbands has one more axis. */
const FORMAT_VERSIONS = { oneSubband: 1, subbands: 2 };

export interface RunExport {
  /** Copies what it needs, so the snapshot's matrices may be reused. */
  record(snapshot: RoundSnapshot): void;
  /** Writes the arrays and the scenario that repeats the run, and returns their paths. Without a round, nothing. */
  finish(result: RunResult): Promise<string[]>;
}

const ENCODERS: Record<string, typeof encodeNpz | undefined> = { '.npz': encodeNpz, '.mat': encodeMat };
const COMPLEX_BYTES = 16;

type Signal = 'channels' | 'acquisitionChannel' | 'precoders' | 'combiners';

/** The first axis of each counts rounds. It has size 1 for what does not change. */
function signalShapes(scenario: Scenario, rounds: number, moving: boolean): Record<Signal, number[]> {
  const { bs, ue } = scenario;
  const band = subbandsOf(scenario) > 1 ? [subbandsOf(scenario)] : [];
  const sample = [...band, bs.count, ue.count, ue.antennas, bs.antennas];
  return {
    channels: [moving ? rounds : 1, ...sample],
    acquisitionChannel: [1, ...sample],
    precoders: [rounds, ...band, bs.count, ue.count, ue.streams, bs.antennas],
    combiners: [rounds, ...band, ue.count, ue.streams, ue.antennas],
  };
}

function checkSize(file: string, shapes: Record<Signal, number[]>): void {
  const bytes = Object.values(shapes).reduce((sum, shape) => sum + entryCount(shape) * COMPLEX_BYTES, 0);
  const limit = CHANNEL_FILE_LIMITS.exportBytes;
  if (bytes <= limit) return;
  throw new InputError(
    `Cannot export to ${file}: it would take ${formatBytes(bytes)}, and the limit is ${formatBytes(limit)}. ` +
      'Run fewer rounds, subbands or UEs.',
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

function copyRows(target: Float64Array, to: number, { cols, data }: Matrix, from: number, count: number): void {
  target.set(data.subarray(2 * from * cols, 2 * (from + count) * cols), 2 * to * cols);
}

function storeChannel(target: Float64Array, round: number, sample: ChannelSample, scenario: Scenario): void {
  const [F, K, N] = [subbandsOf(scenario), scenario.ue.count, scenario.ue.antennas];
  for (const [b, matrix] of sample.entries()) {
    for (let k = 0; k < K; k++) {
      for (let f = 0; f < F; f++) {
        copyRows(target, (((round * F + f) * sample.length + b) * K + k) * N, matrix, (k * F + f) * N, N);
      }
    }
  }
}

/** A BS's rows go to the places of their streams. The streams that it does not send stay zero. */
function storePrecoders(target: Float64Array, { round, sent }: RoundSnapshot, scenario: Scenario): void {
  const { bs, ue } = scenario;
  const F = subbandsOf(scenario);
  for (const [b, transmission] of sent.entries()) {
    if (!transmission) continue;
    const { streams, precoders } = transmission;
    for (let f = 0; f < F; f++) {
      const first = ((round * F + f) * bs.count + b) * ue.count * ue.streams;
      for (const [row, stream] of streams.entries())
        copyRows(target, first + stream, precoders, f * streams.length + row, 1);
    }
  }
}

function storeCombiners(target: Float64Array, { round, combiners }: RoundSnapshot, scenario: Scenario): void {
  const [F, K, S] = [subbandsOf(scenario), scenario.ue.count, scenario.ue.streams];
  for (const [k, matrix] of combiners.entries()) {
    for (let f = 0; f < F; f++) copyRows(target, ((round * F + f) * K + k) * S, matrix, f * S, S);
  }
}

/** What the arrays' shapes do not say of the band and the antennas. */
function radioArrays(scenario: Scenario): Record<string, DenseArray> {
  const arrays: Record<string, DenseArray> = {};
  if (bandwidthMhzOf(scenario)) arrays.subbandMhz = { shape: [], values: Float64Array.of(subbandMhzOf(scenario)) };
  for (const node of ['bs', 'ue'] as const) {
    const { array } = scenario[node];
    if (array)
      arrays[`${node}Array`] = { shape: [3], values: Int32Array.of(array.polarizations, array.columns, array.rows) };
  }
  return arrays;
}

function resultArrays({ rounds, serving, scenario }: RunResult): Record<string, DenseArray> {
  const { count, streams, noiseDbm } = scenario.ue;
  // A UE that chooses its streams has rates only for those.
  const padded = (rates: number[]): number[] => Array.from({ length: streams }, (_, stream) => rates[stream] ?? 0);
  const streamRates = Float64Array.from(rounds.flatMap((round) => round.streamRates.flatMap(padded)));
  return {
    streamRates: { shape: [rounds.length, count, streams], values: streamRates },
    sumRate: { shape: [rounds.length], values: Float64Array.from(rounds, (round) => round.sumRate) },
    timeMs: { shape: [rounds.length], values: Float64Array.from(rounds, (round) => round.timeMs) },
    serving: { shape: [count], values: Int32Array.from(serving) },
    noiseWatts: { shape: [], values: Float64Array.of(dbmToWatts(noiseDbm)) },
    formatVersion: {
      shape: [],
      values: Int32Array.of(FORMAT_VERSIONS[subbandsOf(scenario) > 1 ? 'subbands' : 'oneSubband']),
    },
    ...radioArrays(scenario),
  };
}

/** The run's scenario with the exported channel in place of its own. Seed and drop stay, for they key the noise. */
function repeatingScenario(
  { scenario: original, serving, rounds }: RunResult,
  file: string,
  moving: boolean,
): Scenario {
  const scenario = withoutChannelModel(original);
  const { gainDb: _applied, ues: _ues, frequencies: _entries, delays: _delays, ...channel } = scenario.channel;
  return {
    ...scenario,
    rounds: rounds.length - 1,
    ...(bandwidthMhzOf(original) && { band: { ...original.band, subbandMhz: subbandMhzOf(original) } }),
    ue: { ...scenario.ue, speedKmh: 0, serving },
    ...(scenario.tracking && { tracking: { ...scenario.tracking, dopplerHz: assumedDopplerHz(original) } }),
    channel: {
      ...channel,
      file: `./${path.basename(file)}`,
      variable: 'channels',
      acquisitionVariable: 'acquisitionChannel',
      axes: exportAxes(moving, subbandsOf(scenario) > 1),
    },
  };
}

/**
 * Collects a run's channels, precoders and combiners for an .npz or .mat file; docs/channel-files.md lists the arrays.
 * It refuses a bad path or an oversized run at once, so that no finished run is lost to either.
 */
export function createRunExport(file: string, scenario: Scenario, channelFile?: ChannelFile): RunExport {
  const encode = ENCODERS[path.extname(file).toLowerCase()];
  if (!encode) throw new InputError(`Cannot export to ${file}: the name must end in .npz or .mat.`);
  const moving = scenario.ue.speedKmh > 0 || channelFile?.times !== undefined;
  const shapes = signalShapes(scenario, scenario.rounds + 1, moving);
  checkSize(file, shapes);
  checkWritable(file, scenario);
  const signals = Object.fromEntries(
    Object.entries(shapes).map(([name, shape]) => [name, new Float64Array(2 * entryCount(shape))]),
  ) as Record<Signal, Float64Array>;

  return {
    record(snapshot) {
      const { round } = snapshot;
      if (round === 0) storeChannel(signals.acquisitionChannel, 0, snapshot.acquisitionChannel, scenario);
      if (round < shapes.channels[0]) storeChannel(signals.channels, round, snapshot.channel, scenario);
      storePrecoders(signals.precoders, snapshot, scenario);
      storeCombiners(signals.combiners, snapshot, scenario);
    },

    async finish(result) {
      if (result.rounds.length === 0) return [];
      const arrays: Record<string, DenseArray> = {};
      // A run that was stopped has fewer rounds than there is room for.
      for (const [name, shape] of Object.entries(signalShapes(scenario, result.rounds.length, moving))) {
        arrays[name] = { shape, values: signals[name as Signal].subarray(0, 2 * entryCount(shape)), complex: true };
      }
      const scenarioFile = `${file}.scenario.json`;
      await writeFileAtomic(file, encode({ ...arrays, ...resultArrays(result) }));
      await writeFileAtomic(scenarioFile, `${JSON.stringify(repeatingScenario(result, file, moving), null, 2)}\n`);
      return [file, scenarioFile];
    },
  };
}
