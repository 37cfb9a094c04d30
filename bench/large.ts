import path from 'node:path';
import { readScenarioFile, resolveScenario, withValue } from '../shared/files/scenario/index.js';
import type { Scenario } from '../shared/files/scenario/schema/types.js';
import { PACKAGE_ROOT } from '../shared/package.js';
import { measure, nodeCommand, printTable } from './measure.js';

/** Of a TR 38.901 link without a line of sight. */
const [RAYS, TAPS] = [380, 23];

/** The complex multiply-adds of the model's formulas, as dense matrix products with UEs spread evenly over the cells. */
function multiplyAdds({ bs, ue, band, channel, pilots, feedback, precoding, rounds }: Scenario): number {
  const [B, M, K, N, S, R] = [bs.count, bs.antennas, ue.count, ue.antennas, ue.streams, feedback.rank];
  const [T, tauB, tauP] = [K * S, pilots.csiRsLength, pilots.dmrsLength];
  const subbands = band?.subbands ?? 1;
  const links = K * (feedback.interferers === 'all' ? B : Math.min(B, 1 + feedback.interferers));
  const precoders = (links * S * M * M) / 2 + (B * 2 * M ** 3) / 3 + 2 * T * M * M;
  const combiners = (length: number): number => K * N * (N / 2 + S) * length;

  const draw = B * K * N * M * (channel.model === 'one-ring' ? channel.paths : RAYS + subbands * TAPS);
  const sound = B * K * N * M * 2 * tauB;
  const iteration = links * R * M * (T / B + S) + precoders;
  const dmrs = T * M * tauP + B * K * N * M * tauP + combiners(tauP);
  const score = K * N * M * T + combiners(T);
  const subband =
    sound +
    precoding.csiIterations * iteration +
    (rounds + 1) * score +
    rounds * (dmrs + links * S * N * M + precoders);
  return draw + subbands * subband;
}

/** How time and memory grow with one key of a preset, beside the growth of the arithmetic. */
async function benchGrowth(preset: string, key: string, values: number[]): Promise<void> {
  console.log(`scenarios/${preset}.yaml in one process`);
  const input = await readScenarioFile(path.join(PACKAGE_ROOT, `scenarios/${preset}.yaml`));
  const inputs = values.map((value) => withValue(input, key, value));
  const rows = [[key, 'BSs', 'UEs', 'CPU s', 'growth', 'multiply-adds, 10⁹', 'growth', 'peak MB', 'growth']];
  let first: number[] | undefined;
  for (const [index, one] of inputs.entries()) {
    const args = [inputs[0], one].map((each) => JSON.stringify(each));
    const { output, peakMb } = await measure(nodeCommand('bench/large-run.js', args));
    const scenario = resolveScenario(one);
    const figures = [Number(output), multiplyAdds(scenario) / 1e9, peakMb];
    first ??= figures;
    const base = first;
    rows.push([
      ...[values[index], scenario.bs.count, scenario.ue.count].map(String),
      ...figures.flatMap((value, i) => [String(Number(value.toPrecision(3))), `×${(value / base[i]).toFixed(1)}`]),
    ]);
  }
  printTable(rows);
}

export const benchLarge = () => benchGrowth('large-network', 'ue.count', [16, 40, 80, 160]);
export const benchSubbands = () => benchGrowth('urban', 'band.subbands', [1, 13, 52]);
export const benchCells = () => benchGrowth('urban', 'layout.sites', [1, 7, 19]);
