// Hexagonal sites with three sectors each, and wraparound (TR 38.901, 7.2). Points are [x, y] in metres.
import type { RandomStream } from '../../../numeric/random/index.js';
import type { Position } from '../types.js';

/** Sector 3·site + k looks along entry k, from +x towards +y. */
export const SECTOR_BEARINGS_DEG = [30, 150, 270] as const;

function polar(length: number, angleDeg: number): Position {
  return [length * Math.cos((angleDeg * Math.PI) / 180), length * Math.sin((angleDeg * Math.PI) / 180)];
}

/** The six points a·u(k) + b·u(k + 1), where u(k) leads to the k-th neighbouring site. */
function ring(a: number, b: number, siteDistanceM: number): Position[] {
  return Array.from({ length: 6 }, (_, k) => {
    const [first, second] = [polar(a * siteDistanceM, 30 + 60 * k), polar(b * siteDistanceM, 90 + 60 * k)];
    return [first[0] + second[0], first[1] + second[1]];
  });
}

/** `count` is 1, 7 or 19. */
export function sitePositions(count: number, siteDistanceM: number): Position[] {
  const rings = [ring(1, 0, siteDistanceM), ring(2, 0, siteDistanceM), ring(1, 1, siteDistanceM)];
  return [[0, 0] as Position, ...rings.flat()].slice(0, count);
}

/** The shifts by which the sites tile the plane. A single site has no images. */
export function wraparoundShifts(sites: number, siteDistanceM: number): Position[] {
  if (sites === 1) return [];
  return sites === 7 ? ring(2, 1, siteDistanceM) : ring(3, 2, siteDistanceM);
}

/** From the nearest of a site and its images to the UE. */
export function offsetFromSite(site: Position, ue: Position, shifts: readonly Position[]): Position {
  const [x, y] = [ue[0] - site[0], ue[1] - site[1]];
  let nearest: Position = [x, y];
  for (const [dx, dy] of shifts) {
    if ((x - dx) ** 2 + (y - dy) ** 2 < nearest[0] ** 2 + nearest[1] ** 2) nearest = [x - dx, y - dy];
  }
  return nearest;
}

/** Closer sites would leave hardly any room in a sector beyond `keepOutM` from its site. */
export function closestSitesM(keepOutM: number): number {
  return Math.ceil(keepOutM / 0.6);
}

/** A point that is uniform over a sector's hexagon beyond `keepOutM` from the site, which is one of its corners. */
export function drawInSector(bearingDeg: number, radiusM: number, keepOutM: number, random: RandomStream): Position {
  const centre = polar(radiusM, bearingDeg);
  for (;;) {
    // A hexagon is three rhombi that meet at its centre.
    const edgeDeg = bearingDeg + 120 * Math.floor(3 * random.uniform());
    const along = polar(radiusM * random.uniform(), edgeDeg);
    const across = polar(radiusM * random.uniform(), edgeDeg + 120);
    const point: Position = [centre[0] + along[0] + across[0], centre[1] + along[1] + across[1]];
    if (Math.hypot(...point) >= keepOutM) return point;
  }
}
