// What a run was, in words, for its report, its plots and the dashboard. It runs in a browser.
import { bandwidthMhzOf, subbandMhzOf, subbandsOf, valueOrDefault } from './schema/derived.js';
import type { Scenario } from './schema/types.js';
import { clipped, counted } from './schema/wording.js';

type Phrase = string | false | undefined;

function joined(...phrases: Phrase[]): string {
  return phrases.filter(Boolean).join(', ');
}

function lossPhrase(loss: number): Phrase {
  return loss > 0 && `${Number((100 * loss).toPrecision(12))} % loss`;
}

/** Options that the scheme ignores are left out, so that a title never claims more than what ran. */
export function runTitle({ scheme, architecture, feedback, precoding, seed, drop }: Scenario): string {
  const effective = scheme.startsWith('ecsi');
  const coding = feedback.differential ? 'differential' : feedback.coding;
  return joined(
    scheme,
    feedback.codebook !== 'paper' && feedback.codebook,
    effective && coding !== 'plain' && coding,
    effective && precoding.weighted && 'weighted',
    feedback.lossless && 'lossless',
    precoding.design !== 'mmse' && precoding.design,
    precoding.fullPower && 'full power',
    architecture,
    `seed ${seed}`,
    `drop ${drop}`,
  );
}

export function networkPhrase({ bs, ue }: Scenario): string {
  return joined(
    `${counted(bs.count, 'BS')} × ${counted(bs.antennas, 'antenna')}`,
    `${counted(ue.count, 'UE')} × ${counted(ue.antennas, 'antenna')}`,
    `${ue.chooseStreams ? 'up to ' : ''}${counted(ue.streams, 'stream')} each`,
  );
}

function modelPhrase({ channel, layout, ue }: Scenario): string {
  const movement = ue.speedKmh > 0 ? `${ue.speedKmh} km/h` : 'static';
  if (!layout) return `one-ring ±${channel.halfWidthDeg}°, ${movement}`;
  const { sites = 0, indoorShare = 0 } = layout;
  return joined(
    `TR 38.901 ${channel.model === 'umi' ? 'UMi' : 'UMa'} at ${channel.carrierGhz} GHz`,
    counted(sites, 'site'),
    `${Number((100 * indoorShare).toPrecision(12))} % indoors`,
    movement,
  );
}

function channelPhrase(scenario: Scenario): string {
  const { channel, pilots, precoding } = scenario;
  const period = pilots.csiRsPeriod;
  return joined(
    channel.file === undefined ? modelPhrase(scenario) : clipped(channel.file.replace(/^.*[\\/]/s, '')),
    channel.gainDb ? `gain ${channel.gainDb} dB` : undefined,
    pilots.ideal ? 'ideal pilots' : 'noisy pilots',
    period !== 'once' && `CSI-RS every ${period === 1 ? 'round' : `${period} rounds`}`,
    precoding.acquisition === 'srs' && 'acquired by SRS',
  );
}

function bandPhrase(scenario: Scenario): string {
  const width = bandwidthMhzOf(scenario) === undefined ? '' : ` of ${subbandMhzOf(scenario)} MHz`;
  return scenario.band ? counted(subbandsOf(scenario), 'subband') + width : '';
}

function codebookPhrase(scenario: Scenario): string {
  const { codebook = 'paper', lossless, beams, amplitudeBits, phaseBits } = scenario.feedback;
  const rank = `rank ${scenario.feedback.rank}`;
  const nr = (key: string): unknown => valueOrDefault(scenario, `feedback.nr.${key}`);
  if (lossless) return joined('all beams', rank, 'unquantized');
  const phrases = {
    paper: [counted(beams, 'beam'), rank, `${amplitudeBits}-bit amplitude`, `${phaseBits}-bit phase`],
    type1: ['NR Type I', rank],
    type2: ['NR Type II', `${nr('beams')} beams`, rank, `${nr('phases')} phases`],
    etype2: ['NR enhanced Type II', `combination ${nr('combination')}`, rank],
  };
  return joined(...phrases[codebook]);
}

function feedbackPhrase(scenario: Scenario): string {
  const { scheme, feedback, bs } = scenario;
  const { interferers, reacquirePeriod } = feedback;
  const limited = !scheme.endsWith('-sc') && interferers !== 'all' && interferers < bs.count - 1;
  const { coding = 'plain' } = feedback;
  const fromPlugin = scheme.startsWith('ecsi') && coding !== 'plain' && coding !== 'differential';
  return joined(
    fromPlugin ? `ECSI by ${coding}; CSI with ${codebookPhrase(scenario)}` : codebookPhrase(scenario),
    feedback.whiten && 'whitened',
    limited && counted(interferers, 'interferer'),
    scheme.startsWith('ecsi') &&
      reacquirePeriod !== undefined &&
      `reacquired every ${counted(reacquirePeriod, 'round')}`,
  );
}

function backhaulPhrase({ backhaul }: Scenario): string {
  const { latencyMs, jitterMs, rateMbps, links, outages, changes } = backhaul;
  const longestMs = Number((latencyMs + jitterMs).toPrecision(12));
  const quality = joined(
    longestMs > 0 && (jitterMs > 0 ? `${latencyMs} to ${longestMs} ms` : `${latencyMs} ms`),
    lossPhrase(backhaul.loss),
    rateMbps !== 'unlimited' && `${rateMbps} Mbit/s`,
  );
  const exceptions = joined(
    links && counted(links.length, 'special link'),
    outages && counted(outages.length, 'outage'),
    changes && counted(changes.length, 'change'),
  );
  return `${quality || 'ideal'}${exceptions && `, with ${exceptions}`}`;
}

function clockPhrase({ timing: { clock, slowdown, chooseSlowdown } }: Scenario): string {
  return clock === 'wall' ? `wall, slowdown ${chooseSlowdown ? 'as the machine allows' : slowdown}` : '';
}

export function runFacts(scenario: Scenario): [label: string, text: string][] {
  const { latencyMs, loss } = scenario.uplink;
  const facts: [string, string][] = [
    ['Network', networkPhrase(scenario)],
    ['Channel', channelPhrase(scenario)],
    ['Band', bandPhrase(scenario)],
    ['Reports', feedbackPhrase(scenario)],
    ['Backhaul', backhaulPhrase(scenario)],
    ['Uplink', joined(latencyMs > 0 && `${latencyMs} ms`, lossPhrase(loss))],
    ['Clock', clockPhrase(scenario)],
  ];
  return facts.filter(([, text]) => text);
}
