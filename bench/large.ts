import path from 'node:path';
import { readScenarioFile, resolveScenario, withValue } from '../shared/files/scenario/index.js';
import type { Scenario } from '../shared/files/scenario/schema/types.js';
import { PACKAGE_ROOT } from '../shared/package.js';
import { measure, nodeCommand, printTable } from './measure.js';

const UE_COUNTS = [16, 40, 80, 160];

export async function largeScenario(ueCount: number): Promise<Scenario> {
  const input = await readScenarioFile(path.join(PACKAGE_ROOT, 'scenarios/large-network.yaml'));
  return resolveScenario(withValue(input, 'ue.count', ueCount));
}

/** The complex multiply-adds of the model's formulas, as dense matrix products with UEs spread evenly over the cells. */
function multiplyAdds({ bs, ue, channel, pilots, feedback, precoding, rounds }: Scenario): number {
  const [B, M, K, N, S, R] = [bs.count, bs.antennas, ue.count, ue.antennas, ue.streams, feedback.rank];
  const [T, tauB, tauP] = [K * S, pilots.csiRsLength, pilots.dmrsLength];
  const links = K * (feedback.interferers === 'all' ? B : Math.min(B, 1 + feedback.interferers));
  const precoders = (links * S * M * M) / 2 + (B * 2 * M ** 3) / 3 + 2 * T * M * M;
  const combiners = (length: number): number => K * N * (N / 2 + S) * length;

  const drawAndSound = B * K * N * M * (channel.paths + 2 * tauB);
  const iteration = links * R * M * (T / B + S) + precoders;
  const dmrs = T * M * tauP + B * K * N * M * tauP + combiners(tauP);
  const score = K * N * M * T + combiners(T);
  return (
    drawAndSound +
    precoding.csiIterations * iteration +
    (rounds + 1) * score +
    rounds * (dmrs + links * S * N * M + precoders)
  );
}

/** How time and memory grow with the UEs of the large network, beside the growth of the arithmetic. */
export async function benchLarge(): Promise<void> {
  console.log('scenarios/large-network.yaml in one process, with more and more UEs');
  const rows = [['UEs', 'CPU s', 'growth', 'multiply-adds, 10⁹', 'growth', 'peak MB', 'growth']];
  let first: number[] | undefined;
  for (const count of UE_COUNTS) {
    const { output, peakMb = Number.NaN } = await measure(nodeCommand('bench/large-run.js', [String(count)]));
    const figures = [Number(output), multiplyAdds(await largeScenario(count)) / 1e9, peakMb];
    first ??= figures;
    const base = first;
    rows.push([
      String(count),
      ...figures.flatMap((value, i) => [value.toPrecision(3), `×${(value / base[i]).toFixed(1)}`]),
    ]);
  }
  printTable(rows);
}
