import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { percentile } from '../shared/numeric/percentile.js';
import { PACKAGE_ROOT } from '../shared/package.js';
import { printTable } from './measure.js';

const REPEATS = 7;
/** The medium, 4 BSs and 8 UEs. */
const PROCESSES = 13;

/** Runs a line of the shell in which $0 is Node.js. The shell's `times` also counts the children's children. */
async function time(line: string, ...args: string[]): Promise<{ wallS: number; cpuS: number }> {
  // Extra certificates slow every start of Node.js, and the nodes do not inherit them.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const startMs = performance.now();
  const { stdout } = await promisify(execFile)('sh', ['-ec', `${line}; times`, process.execPath, ...args], { env });
  const wallS = (performance.now() - startMs) / 1e3;
  const children = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return {
    wallS,
    cpuS: children.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0),
  };
}

/** A run that ends with round 0, beside as many empty processes. ECSI_BASELINE names another build's main.js. */
export async function benchStart(): Promise<void> {
  const run = (main: string) => () => time('"$0" "$1" run --set rounds=0 >/dev/null', main);
  const other = process.env.ECSI_BASELINE;
  const cases = Object.entries({
    [`${PROCESSES} empty processes`]: () => time(`${`"$0" -e '' & `.repeat(PROCESSES)}wait`),
    'ecsi run, to round 0': run(path.join(PACKAGE_ROOT, 'dist/lab/cli/main.js')),
    ...(other && { ECSI_BASELINE: run(other) }),
  }).map(([name, once]) => ({ name, once, wallS: new Float64Array(REPEATS), cpuS: new Float64Array(REPEATS) }));
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const { once, wallS, cpuS } of cases) ({ wallS: wallS[repeat], cpuS: cpuS[repeat] } = await once());
  }
  const medians = cases.map(({ wallS, cpuS }) => [wallS, cpuS].map((values) => percentile(values.sort(), 50)));
  printTable([
    [`Median of ${REPEATS}`, 'Wall s', 'Difference', 'CPU s', 'Difference'],
    ...cases.map(({ name }, row) => [
      name,
      ...medians[row].flatMap((value, at) => [value.toFixed(2), row ? (value - medians[0][at]).toFixed(2) : '']),
    ]),
  ]);
}
