import { expect, test } from 'vitest';
import { figureOf, gapTable } from '../../../lab/figures/experiments/calibration/present.js';
import { PERCENTILES, PUBLISHED } from '../../../lab/figures/experiments/calibration/published.js';
import { renderSvg } from '../../../lab/plot/index.js';

/** 3GPP's own curves, but 10 dB lower or half as wide at the 90th percentile of UMa. */
function nearlyPublished(model, metric, percent) {
  const value = PUBLISHED[model][metric].mean[PERCENTILES.findLastIndex((each, i) => i === 0 || each <= percent)];
  if (model !== 'uma' || percent !== 90) return value;
  return metric.endsWith('Db') ? value - 10 : value / 2;
}

test('the gaps are in dB or per cent, with their percentile and the count outside the range', () => {
  const { rows } = gapTable(nearlyPublished).table;
  expect(rows).toContainEqual(['SIR, config. 1 (dB)', 'UMa', '4.4', '4.4', '−10.0 dB at 90 %', 1]);
  expect(rows).toContainEqual(['Delay spread (ns)', 'UMa', '231', '231', '−50 % at 90 %', 1]);
  expect(rows).toContainEqual(['SIR, config. 2 (dB)', 'UMi', '2.5', '2.5', '0.0 dB at 5 %', '']);
});

test('the figure has a panel for each quantity, and one legend', async () => {
  const svg = await renderSvg(figureOf(nearlyPublished, 1).plot);
  expect(svg.match(/>UEs below \(%\)</g)).toHaveLength(14);
  expect(svg.match(/>UMa, 3GPP</g)).toHaveLength(1);
  expect(svg).not.toMatch(/NaN|undefined/);
}, 60_000);
