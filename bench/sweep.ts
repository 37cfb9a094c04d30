import { availableParallelism } from 'node:os';
import { type Measurement, measure, nodeCommand, printTable } from './measure.js';

const SCHEMES = ['ecsi-sc', 'ecsi-ic'];
const HEADER = ['', 'wall s', 'CPU s', 'peak MB'];

function sweepCommand(drops: number, workers: number): string[] {
  const args = `sweep --vary scheme=${SCHEMES.join(',')} --drops ${drops} --workers ${workers} --json`;
  return nodeCommand('lab/cli/main.js', args.split(' '));
}

function usageRow(name: string, { wallS, cpuS, peakMb }: Measurement): string[] {
  return [name, wallS.toFixed(2), cpuS.toFixed(2), peakMb.toFixed(0)];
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
