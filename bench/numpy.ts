import { spawnSync } from 'node:child_process';
import type { SweepResult } from '../lab/sweep/index.js';
import { type Measurement, measure, nodeCommand, oneCorePrefix, printTable } from './measure.js';

/** Runs the script after it as the main program, then writes its usage for `measure`. */
const PYTHON_LAUNCHER = `
import json, os, resource, runpy, sys, time
sys.path.insert(0, "reference")
runpy.run_path(sys.argv.pop(1), run_name="__main__")
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
os.write(3, json.dumps({"cpuS": time.process_time(), "peakMb": peak / 1e6}).encode())`;

/** What the models print. */
interface ModelOutput {
  meanSumRate: Record<string, number>;
  cellRate: [first: number, last: number];
  sumRate: number;
}

/** A sweep and a model in reference/ that do the same work. */
interface Pair {
  /** At the benchmark's default of 1,000. */
  drops: number;
  sweep: string;
  model: string;
  /** The last point's mean rate, in bit/s/Hz. */
  rate: 'meanSumRate' | 'meanCellRate';
  modelRate(output: ModelOutput): number;
}

const forEachCell = { rate: 'meanCellRate', modelRate: ({ cellRate }: ModelOutput) => cellRate[1] } as const;

const PAIRS: Record<string, Pair> = {
  paper: {
    drops: 1000,
    sweep: '--vary scheme=ecsi-sc,ecsi-ic',
    model: 'model.py',
    rate: 'meanSumRate',
    modelRate: ({ meanSumRate }) => meanSumRate['ecsi-ic'],
  },
  urban: { drops: 8, sweep: 'urban', model: 'wideband.py', ...forEachCell },
  etype2: {
    drops: 8,
    sweep: 'urban --set feedback.codebook=etype2',
    model: 'wideband.py --codebook etype2',
    ...forEachCell,
  },
  tracked: {
    drops: 100,
    sweep: 'tracked --set backhaul.latencyMs=0 --last-rounds 20',
    model: 'tracking.py --speed 3',
    rate: 'meanSumRate',
    modelRate: ({ sumRate }) => sumRate,
  },
  'urban-57': { drops: 1, sweep: 'urban-57', model: 'wideband.py --sites 19 --ues-per-sector 10', ...forEachCell },
};

function findNumpy(): { python: string; version: string } {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3', 'python'];
  for (const python of candidates) {
    const { status, stdout } = spawnSync(python, ['-c', 'import numpy, scipy; print(numpy.__version__)'], {
      encoding: 'utf8',
    });
    if (status === 0) return { python, version: stdout.trim() };
  }
  throw new Error(
    `This benchmark needs NumPy and SciPy, which ${candidates.join(', ')} cannot import. PYTHON names another interpreter.`,
  );
}

async function benchPair(pair: Pair, drops: number): Promise<void> {
  const { python, version } = findNumpy();
  const pin = oneCorePrefix();
  const sweep = `sweep ${pair.sweep} --drops ${drops} --workers 1`;
  const model = `reference/${pair.model} --drops ${drops}`;
  console.log(`ecsi ${sweep}\nbeside ${model}, ${pin.length > 0 ? 'pinned to one core' : 'not pinned (no taskset)'}`);
  // Settings such as OPENBLAS_CORETYPE would keep OpenBLAS from choosing its fastest kernels.
  const others = Object.entries(process.env).filter(([name]) => !name.startsWith('OPENBLAS_'));
  const env = { ...Object.fromEntries(others), OPENBLAS_NUM_THREADS: '1' };
  const numpy = await measure([...pin, python, '-c', PYTHON_LAUNCHER, ...model.split(' ')], env);
  const ecsi = await measure([...pin, ...nodeCommand('lab/cli/main.js', [...sweep.split(' '), '--json'])]);

  const { points }: SweepResult = JSON.parse(ecsi.output);
  const row = (name: string, { wallS, cpuS, peakMb }: Measurement, rate?: number): string[] => [
    name,
    wallS.toFixed(2),
    cpuS.toFixed(2),
    peakMb.toFixed(0),
    rate?.toFixed(1) ?? '',
  ];
  printTable([
    ['', 'wall s', 'CPU s', 'peak MB', 'bit/s/Hz'],
    row(`NumPy ${version}`, numpy, pair.modelRate(JSON.parse(numpy.output))),
    row('ecsi sweep', ecsi, points.at(-1)?.[pair.rate]),
    ['times as fast', (numpy.wallS / ecsi.wallS).toFixed(2), (numpy.cpuS / ecsi.cpuS).toFixed(2)],
  ]);
}

/** One benchmark for each pair. Its drops are in proportion to the benchmark's. */
export const NUMPY_BENCHMARKS = Object.fromEntries(
  Object.entries(PAIRS).map(([name, pair]) => [
    name,
    (drops: number) => benchPair(pair, Math.ceil((pair.drops * drops) / 1000)),
  ]),
);
