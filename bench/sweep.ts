import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import type { SweepResult } from '../lab/sweep/index.js';
import { type Measurement, measure, nodeCommand, oneCorePrefix, printTable } from './measure.js';

const SCHEMES = ['ecsi-sc', 'ecsi-ic'];
const HEADER = ['', 'wall s', 'CPU s', 'peak MB'];

/** Runs the script after it as the main program, then writes the CPU time for `measure`. */
const PYTHON_LAUNCHER = `
import json, os, runpy, sys, time
runpy.run_path(sys.argv.pop(1), run_name="__main__")
os.write(3, json.dumps({"cpuS": time.process_time()}).encode())`;

function sweepCommand(drops: number, workers: number): string[] {
  const args = `sweep --vary scheme=${SCHEMES.join(',')} --drops ${drops} --workers ${workers} --json`;
  return nodeCommand('lab/cli/main.js', args.split(' '));
}

function usageRow(name: string, { wallS, cpuS, peakMb }: Measurement): string[] {
  return [name, wallS.toFixed(2), cpuS.toFixed(2), peakMb?.toFixed(0) ?? ''];
}

function findNumpy(): { python: string; version: string } {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3', 'python'];
  for (const python of candidates) {
    const { status, stdout } = spawnSync(python, ['-c', 'import numpy; print(numpy.__version__)'], {
      encoding: 'utf8',
    });
    if (status === 0) return { python, version: stdout.trim() };
  }
  throw new Error(
    `This benchmark needs NumPy, which ${candidates.join(', ')} cannot import. PYTHON names another interpreter.`,
  );
}

/** The sweep beside reference/model.py, which does the same work. */
export async function benchNumpy(drops: number): Promise<void> {
  const { python, version } = findNumpy();
  const pin = oneCorePrefix();
  console.log(
    `${SCHEMES.join(' and ')} on ${drops} drops, ${pin.length > 0 ? 'pinned to one core' : 'not pinned (no taskset)'}`,
  );
  // Settings such as OPENBLAS_CORETYPE would keep OpenBLAS from choosing its fastest kernels.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('OPENBLAS_')));
  const model = [python, '-c', PYTHON_LAUNCHER, 'reference/model.py', '--drops', String(drops)];
  const numpy = await measure([...pin, ...model], { ...env, OPENBLAS_NUM_THREADS: '1' });
  const ecsi = await measure([...pin, ...sweepCommand(drops, 1)]);

  const numpyRates: Record<string, number> = JSON.parse(numpy.output).meanSumRate;
  const { points }: SweepResult = JSON.parse(ecsi.output);
  printTable([
    [...HEADER, ...SCHEMES.map((scheme) => `${scheme} bit/s/Hz`)],
    [...usageRow(`NumPy ${version}`, numpy), ...SCHEMES.map((scheme) => numpyRates[scheme].toFixed(1))],
    [...usageRow('ecsi sweep', ecsi), ...points.map(({ meanSumRate }) => meanSumRate.toFixed(1))],
    ['ratio', (ecsi.wallS / numpy.wallS).toFixed(3), (ecsi.cpuS / numpy.cpuS).toFixed(3)],
  ]);
}

/** One sweep on two workers beside two separate one-worker sweeps, with the same number of drops in all. */
export async function benchWorkers(drops: number): Promise<void> {
  console.log(`Two workers beside two separate sweeps, ${2 * drops} drops in all, on ${availableParallelism()} cores`);
  const separate = await Promise.all([measure(sweepCommand(drops, 1)), measure(sweepCommand(drops, 1))]);
  const shared = await measure(sweepCommand(2 * drops, 2));
  printTable([
    HEADER,
    ...separate.map((run, index) => usageRow(`separate sweep ${index + 1}`, run)),
    usageRow('two workers', shared),
  ]);
  const separateDropsPerS = separate.reduce((sum, { wallS }) => sum + drops / wallS, 0);
  const share = (2 * drops) / shared.wallS / separateDropsPerS;
  console.log(`  Two workers reach ${(100 * share).toFixed(0)} % of the separate sweeps' throughput.`);
}

/** Peak memory of a short sweep and a long one. */
export async function benchMemory(drops: number): Promise<void> {
  console.log('Peak memory of a sweep on two workers');
  const rows = [HEADER];
  for (const count of [drops, 10 * drops]) rows.push(usageRow(`${count} drops`, await measure(sweepCommand(count, 2))));
  printTable(rows);
}
