import { expect, test } from 'vitest';
import { measure } from '../../../lab/figures/analysis/measure.js';
import { chooseExperiments } from '../../../lab/figures/catalogue.js';
import { latencyMap } from '../../../lab/figures/experiments/tracking/map.js';
import { trackingUrban } from '../../../lab/figures/experiments/tracking/urban.js';
import { renderSvg } from '../../../lab/plot/index.js';

const TINY = { 'bs.count': 2, 'bs.antennas': 8, 'ue.count': 2, 'ue.antennas': 2, 'ue.streams': 1, rounds: 2 };
const TINY_URBAN = { 'layout.sites': 1, 'layout.uesPerSector': 1, 'band.subbands': 2, rounds: 1 };

async function evaluated(experiment, smaller) {
  const shrunk = (point) => ({ ...point, ...smaller, 'precoding.csiIterations': 2 });
  const points = experiment.points.map(shrunk);
  const { at } = await measure([{ ...experiment, points, lastRounds: 1 }], 2, { workers: 1 });
  return experiment.evaluate({ drops: 2, at: (point) => at(shrunk(point)) }, {});
}

test.each([...chooseExperiments(['latency']), trackingUrban])(
  '$name draws what its CSV files hold',
  async (experiment) => {
    const { figures, findings = [] } = await evaluated(experiment, experiment.preset ? TINY_URBAN : TINY);
    expect(JSON.stringify(findings)).not.toMatch(/NaN|undefined/);
    for (const { name, plot, data } of figures) {
      expect(await renderSvg(plot), name).not.toMatch(/NaN|undefined/);
      const drawn = [
        ...(plot.plots ?? [plot]).flatMap(({ series = [] }) =>
          series.flatMap(({ points }) => points.map(({ y }) => y)),
        ),
        ...(plot.panels ?? []).flatMap(({ bars }) => bars.map(({ value }) => value)),
      ];
      expect(drawn.length + (plot.tiles?.length ?? 0), name).toBeGreaterThan(0);
      expect(data.rows.flat(), name).toEqual(expect.arrayContaining(drawn));
    }
  },
);

test('the map names the best network, and stars a lead that may be chance', () => {
  // The central unit leads clearly without latency, and by chance at 2 ms.
  const at = ({ scheme, architecture, 'backhaul.latencyMs': latencyMs }) => {
    const central = { 0: [130, 150, 171], 2: [80, 150, 133] }[latencyMs] ?? [10, 30, 50];
    const tracked = architecture === 'centralized' ? central : [100, 120, 140];
    const sumRates = scheme === 'tracked-ic' ? tracked : [40, 60, 80];
    const samples = { sumRates, lastStreamRates: sumRates };
    const meanSumRate = (sumRates[0] + sumRates[1] + sumRates[2]) / 3;
    return { drops: 3, meanSumRate, ci95: 1, samples, scenario: { ue: { count: 1 } } };
  };
  const { tiles } = latencyMap.evaluate({ drops: 3, at }, {}).figures[0].plot;
  expect(tiles.slice(0, 3).map(({ x, heading, lines }) => [x, heading, lines[0], lines[2]])).toEqual([
    ['0', 'Tracked-IC', 'centralized', '2.51 × ECSI-SC'],
    ['2', 'Tracked-IC *', 'centralized', '2.02 × ECSI-SC'],
    ['5', 'Tracked-IC', 'distributed', '2.00 × ECSI-SC'],
  ]);
});
