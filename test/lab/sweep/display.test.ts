import { describe, expect, it, vi } from 'vitest';
import { renderSvg } from '../../../lab/plot/index.js';
import { listPoints } from '../../../lab/sweep/plan/points.js';
import { showProgress } from '../../../lab/sweep/progress-view.js';
import { plotOverRounds, plotOverValues } from '../../../lab/sweep/report/plots.js';
import { axisTitle } from '../../../shared/files/scenario/schema/titles.js';
import { SCHEME_COLORS } from '../../../shared/scheme-colors.js';

function plotOf(vary, plot = plotOverValues) {
  const points = listPoints([{}], vary).map((values, index) => ({
    values,
    scenario: { scheme: values.scheme ?? 'ecsi-ic', rounds: 1 },
    drops: 9,
    meanSumRate: index,
    ci95: 0.5,
    p10UeRate: index / 10,
    meanSumRateByRound: [0, index],
    ci95ByRound: [0.5, 0.5],
  }));
  return plot({ points, lastRounds: 1 });
}

describe('the plot of a sweep', () => {
  it('is over rounds if nothing varies', () => {
    expect(plotOf({ seed: [4] }).x.title).toBe('Round');
  });

  it('is over the numbers, in order, with a line for each scheme', () => {
    const { x, series } = plotOf({ scheme: ['csi-sc', 'csi-ic', 'ecsi-ic'], 'feedback.beams': [8, 4] });
    expect(x.title).toBe('Reported beams');
    expect(series.map(({ name }) => name)).toEqual(['csi-sc', 'csi-ic', 'ecsi-ic']);
    expect(series[1].points).toEqual([
      { x: 4, y: 3, interval: [2.5, 3.5] },
      { x: 8, y: 2, interval: [1.5, 2.5] },
    ]);
  });

  it('has one axis for keys that vary together', () => {
    const { x, series } = plotOf({ 'feedback.amplitudeBits,feedback.phaseBits': [2, 3, 4], seed: [1, 2] });
    expect(x.title).toBe('Amplitude resolution (bits) = Phase resolution (bits)');
    expect(series.map(({ name, points }) => [name, points.length])).toEqual([
      ['Seed: 1', 3],
      ['Seed: 2', 3],
    ]);
  });

  it('has a bar for each point if no number varies', () => {
    const { rows, panels } = plotOf({ scheme: ['ecsi-sc', 'ecsi-ic'], architecture: ['distributed', 'centralized'] });
    expect(rows[1].name).toBe('ecsi-sc, Architecture: centralized');
    expect(panels.map(({ bars }) => bars[1])).toEqual([{ value: 1, interval: [0.5, 1.5] }, { value: 0.1 }]);
  });

  it('has categories where words and numbers mix', () => {
    expect(plotOf({ 'feedback.interferers': [0, 1, 'all'] }).series[0].points.map(({ x }) => x)).toEqual([
      '0',
      '1',
      'all',
    ]);
  });

  it('gives twelve points four frames, one legend and the colours of their schemes', async () => {
    const schemes = ['csi-ic', 'ecsi-sc', 'ecsi-ic'];
    const svg = await renderSvg(plotOf({ 'backhaul.latencyMs': [0, 5, 10, 20], scheme: schemes }, plotOverRounds));
    expect(svg.match(/>Backhaul latency: \d+ ms</g)).toHaveLength(4);
    for (const scheme of schemes) expect(svg.split(`>${scheme}<`)).toHaveLength(2);
    expect(Object.keys(SCHEME_COLORS).filter((scheme) => svg.includes(SCHEME_COLORS[scheme]))).toEqual(schemes);
  });

  it("never gives a scheme's lines the colour of another", async () => {
    const svg = await renderSvg(plotOf({ seed: [1, 2, 3, 4, 5, 6] }, plotOverRounds));
    expect(
      Object.keys(SCHEME_COLORS).filter((other) => other !== 'ecsi-ic' && svg.includes(SCHEME_COLORS[other])),
    ).toEqual([]);
  });

  it('says when it leaves frames out', () => {
    const { series, subtitle } = plotOf({ seed: Array.from({ length: 30 }, (_, seed) => seed) }, plotOverRounds);
    expect(series).toHaveLength(24);
    expect(subtitle).toContain('the first 24 of 30 frames');
  });

  it.each([
    ['ue.speedKmh', 'UE speed (km/h)'],
    ['bs.powerDbm', 'BS power (dBm)'],
    ['backhaul.links[0].latencyMs', 'Backhaul link 0 latency (ms)'],
    ['options.stepM', 'stepM'],
  ])('titles the axis of %s in words', (key, title) => {
    expect(axisTitle(key)).toBe(title);
  });
});

describe('progress', () => {
  function shownOn(isTTY) {
    let text = '';
    const write = (more) => {
      text += more;
    };
    const view = showProgress({ isTTY, columns: 80, write });
    for (let second = 0; second <= 600; second++) {
      const remainingMs = (600 - second) * 1000;
      view.update({ doneDrops: second, totalDrops: 600, resumedDrops: 0, elapsedMs: second * 1000, remainingMs });
    }
    return text;
  }

  it('is a few plain lines in a log', () => {
    const lines = shownOn(false).trimEnd().split('\n');
    expect(lines.length).toBeLessThan(20);
    expect(lines[0]).toBe('2 of 600 drops (0 %), about 9 min 58 s left');
    expect(lines.at(-1)).toBe('600 of 600 drops in 10 min 0 s');
  });

  it('is one line on a terminal', () => {
    vi.stubEnv('TERM', 'xterm');
    const text = shownOn(true);
    vi.unstubAllEnvs();
    expect(text).toContain(`${'█'.repeat(12)}${'░'.repeat(12)} 300 of 600 drops (50 %), about 5 min 0 s left`);
    expect(text.split('\n')).toHaveLength(2);
  });
});
