// Algorithm 1 in one place, on all reports at once.
import type { Report } from '../protocol/messages.js';
import { CsiCell, type CsiSolution, firstCombiners, reportedLinks } from './csi-cell.js';
import { jointPrecoding } from './design.js';
import type { Setup } from './setup.js';
import { combine, combinersFrom, jointShares } from './virtual.js';

/** Each BS sends its own UEs' streams. Gives a solution for each of `stations`. */
export function solveCoordinated(stations: readonly number[], reports: readonly Report[], setup: Setup): CsiSolution[] {
  const cells = stations.map((bs) => new CsiCell(bs, reports, setup));
  for (let step = 1; step < setup.csiIterations; step++) {
    const combiners = combinersFrom(
      cells.map((cell) => cell.shares()),
      setup,
    );
    for (const cell of cells) cell.improve(combiners);
  }
  return cells;
}

/** Every BS sends every stream. Gives a solution for each of `stations`. */
export function solveJoint(stations: readonly number[], reports: readonly Report[], setup: Setup): CsiSolution[] {
  const reported = Array.from({ length: setup.bsCount }, (_, bs) =>
    stations.includes(bs) ? reportedLinks(bs, reports, setup) : [],
  );
  let links = reported.map((ofBs) => combine(ofBs, firstCombiners(setup), setup));
  let precodings = jointPrecoding(links, setup, true);
  for (let step = 1; step < setup.csiIterations; step++) {
    const combiners = combinersFrom([jointShares(reported, precodings, setup)], setup);
    links = reported.map((ofBs) => combine(ofBs, combiners, setup));
    precodings = jointPrecoding(links, setup);
  }
  return stations.map((bs) => ({ precoding: precodings[bs], links: links[bs] }));
}
