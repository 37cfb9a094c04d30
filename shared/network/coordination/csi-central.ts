// Algorithm 1 in one place, on all reports at once.
import { addInPlace, type Matrix, rowBlock } from '../../numeric/linalg/index.js';
import { arrivals, covariance, mmseCombiners } from '../../radio/precoding/index.js';
import type { Precoding, Report } from '../protocol/messages.js';
import type { RunSettings } from '../protocol/settings.js';
import {
  type Combiners,
  CsiCell,
  type CsiSolution,
  combine,
  combinersFrom,
  firstCombiners,
  type ReportedLink,
  reportedLinks,
} from './csi-cell.js';
import { jointPrecoding } from './design.js';

/** Each BS sends its own UEs' streams. Gives a solution for each of `stations`. */
export function solveCoordinated(
  stations: readonly number[],
  reports: readonly Report[],
  settings: RunSettings,
): CsiSolution[] {
  const cells = stations.map((bs) => new CsiCell(bs, reports, settings));
  for (let step = 1; step < settings.csiIterations; step++) {
    const combiners = combinersFrom(
      cells.map((cell) => cell.shares()),
      settings.noiseW,
    );
    for (const cell of cells) cell.improve(combiners);
  }
  return cells;
}

/** The MMSE virtual combiners when the signals of all BSs add coherently, as far as the reports tell. */
function coherentCombiners(
  reported: readonly ReportedLink[][],
  precodings: readonly Precoding[],
  settings: RunSettings,
): Combiners {
  const sums = new Map<number, Matrix>();
  for (const [bs, links] of reported.entries()) {
    for (const { ue, channel } of links) {
      const arrived = arrivals(channel, precodings[bs].precoders);
      const sum = sums.get(ue);
      if (sum) addInPlace(sum, arrived);
      else sums.set(ue, arrived);
    }
  }
  const combiners = new Map<number, Matrix>();
  for (const [ue, sum] of sums) {
    const wanted = rowBlock(sum, precodings[0].streams.indexOf(ue * settings.streams), settings.streams);
    combiners.set(ue, mmseCombiners(covariance(sum), wanted, settings.noiseW));
  }
  return ({ ue }) => combiners.get(ue);
}

/** Every BS sends every stream. Gives a solution for each of `stations`. */
export function solveJoint(
  stations: readonly number[],
  reports: readonly Report[],
  settings: RunSettings,
): CsiSolution[] {
  const reported = Array.from({ length: settings.bsCount }, (_, bs) =>
    stations.includes(bs) ? reportedLinks(bs, reports, settings) : [],
  );
  let links = reported.map((ofBs) => combine(ofBs, firstCombiners(settings)));
  let precodings = jointPrecoding(links, settings, true);
  for (let step = 1; step < settings.csiIterations; step++) {
    const combiners = coherentCombiners(reported, precodings, settings);
    links = reported.map((ofBs) => combine(ofBs, combiners));
    precodings = jointPrecoding(links, settings);
  }
  return stations.map((bs) => ({ precoding: precodings[bs], links: links[bs] }));
}
