// Line of sight, path loss and walls (TR 38.901, 7.4). Distances are along the ground, and heights are the UE's.
import { type Environment, LIGHT_SPEED_MPS } from './tables.js';

export const MAX_INDOOR_DEPTH_M = 25;
export const INDOOR_LOSS_DB_PER_M = 0.5;
export const LEGACY_WALL_LOSS_DB = 20;
export const LEGACY_WALL_MAX_GHZ = 6;
export const WALL_STD_DB = { low: 4.4, high: 6.5 } as const;

/** C(d, h) of tables 7.4.1-1 and 7.4.2-1. */
function highUeTerm({ seesOverRoofs }: Environment, distanceM: number, heightM: number): number {
  if (!seesOverRoofs || distanceM <= 18 || heightM <= 13) return 0;
  return 1.25 * ((heightM - 13) / 10) ** 1.5 * (distanceM / 100) ** 3 * Math.exp(-distanceM / 150);
}

export function losProbability(environment: Environment, outdoorDistanceM: number, heightM: number): number {
  const near = 18 / Math.max(outdoorDistanceM, 18);
  const onGround = near + (1 - near) * Math.exp(-outdoorDistanceM / environment.losDecayM);
  return onGround * (1 + highUeTerm(environment, outdoorDistanceM, heightM));
}

/** hE, from two uniform draws: 1 m or, at times for a high UE, one of 12, 15, … m up to 1.5 m below it. */
export function environmentHeightM(
  environment: Environment,
  distanceM: number,
  heightM: number,
  [whether, which]: readonly [number, number],
): number {
  const choices = Math.floor((heightM - 13.5) / 3) + 1;
  const raised = choices > 0 && whether * (1 + highUeTerm(environment, distanceM, heightM)) > 1;
  return raised ? 12 + 3 * Math.floor(which * choices) : 1;
}

export function pathLossDb(
  { bsHeightM, losLossDb: clear, nlosLossDb: blocked }: Environment,
  carrierGhz: number,
  path: { distanceM: number; heightM: number; los: boolean; environmentHeightM: number },
): number {
  const { distanceM, heightM, environmentHeightM: groundM } = path;
  const lgDistance = Math.log10(Math.hypot(distanceM, bsHeightM - heightM));
  const lgCarrier = Math.log10(carrierGhz);
  const breakpointM = (4 * (bsHeightM - groundM) * (heightM - groundM) * carrierGhz * 1e9) / LIGHT_SPEED_MPS;
  const overDistanceDb =
    distanceM <= breakpointM
      ? clear.perLgDistance * lgDistance
      : 40 * lgDistance - clear.perLgBreakpoint * Math.log10(breakpointM ** 2 + (bsHeightM - heightM) ** 2);
  const losDb = clear.base + 20 * lgCarrier + overDistanceDb;
  if (path.los) return losDb;
  const nlosDb = blocked.base + blocked.perLgDistance * lgDistance + blocked.perLgFrequency * lgCarrier;
  return Math.max(losDb, nlosDb + blocked.perMetreUp * (heightM - 1.5));
}

/** The mean loss of a wall of concrete and glass: 30 % plain glass if low, and 70 % coated glass if high. */
export function wallLossDb(kind: 'low' | 'high', carrierGhz: number): number {
  const [glassShare, glassDb] = kind === 'low' ? [0.3, 2 + 0.2 * carrierGhz] : [0.7, 23 + 0.3 * carrierGhz];
  const concreteDb = 5 + 4 * carrierGhz;
  return 5 - 10 * Math.log10(glassShare * 10 ** (-glassDb / 10) + (1 - glassShare) * 10 ** (-concreteDb / 10));
}
