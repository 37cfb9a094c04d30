// The tables of 3GPP TR 38.901 V16.1 for UMi and UMa: 7.2-1, 7.4.1-1, 7.4.2-1 and 7.5-2 to 7.5-8. lg is log10.

/** [a, b] stands for a + b·F, where F is the environment's `lgFrequency`. */
export type OverFrequency = readonly [number, number];

export interface Normal<Value = number> {
  mean: Value;
  std: Value;
}

/** The statistics of the links in one state: line of sight, none, or outdoor to indoor. */
export interface StateTable {
  lgDelaySpreadS: Normal<OverFrequency>;
  lgAsdDeg: Normal<OverFrequency>;
  lgAsaDeg: Normal<OverFrequency>;
  lgZsaDeg: Normal<OverFrequency>;
  shadowStdDb: number;
  /** The Ricean factor. Only a state with a direct ray has one. */
  kDb?: Normal;
  xprDb: Normal;
  clusters: { count: number; shadowStdDb: number; delayScaling: number; azimuthScaling: number; zenithScaling: number };
  withinCluster: { delaySpreadNs: OverFrequency; asdDeg: number; asaDeg: number; zsaDeg: number };
  /** In the order SF, K, DS, ASD, ASA, ZSD, ZSA. K's has no effect in a state without `kDb`. */
  correlationDistancesM: readonly number[];
  /** From K on, each parameter's correlations with those before it. */
  correlations: readonly (readonly number[])[];
}

export interface Environment {
  siteDistanceM: number;
  bsHeightM: number;
  minDistanceM: number;
  lgFrequency(carrierGhz: number): number;
  losDecayM: number;
  /** UEs above 13 m have a line of sight more often, and a raised ground for the breakpoint. */
  seesOverRoofs: boolean;
  losLossDb: { base: number; perLgDistance: number; perLgBreakpoint: number };
  nlosLossDb: { base: number; perLgDistance: number; perLgFrequency: number; perMetreUp: number };
  lgZsdDeg(los: boolean, distanceM: number, heightM: number): Normal;
  /** Without a line of sight, the clusters leave at this much more zenith than the direct line. */
  zodOffsetDeg(lgFrequency: number, distanceM: number, heightM: number): number;
  los: StateTable;
  nlos: StateTable;
  indoor: StateTable;
}

/** The TR rounds it, and its breakpoints follow from that. */
export const LIGHT_SPEED_MPS = 3e8;

const INDOOR: StateTable = {
  lgDelaySpreadS: { mean: [-6.62, 0], std: [0.32, 0] },
  lgAsdDeg: { mean: [1.25, 0], std: [0.42, 0] },
  lgAsaDeg: { mean: [1.76, 0], std: [0.16, 0] },
  lgZsaDeg: { mean: [1.01, 0], std: [0.43, 0] },
  shadowStdDb: 7,
  xprDb: { mean: 9, std: 5 },
  clusters: { count: 12, shadowStdDb: 4, delayScaling: 2.2, azimuthScaling: 1.146, zenithScaling: 1.104 },
  withinCluster: { delaySpreadNs: [11, 0], asdDeg: 5, asaDeg: 8, zsaDeg: 3 },
  correlationDistancesM: [7, 1, 10, 11, 17, 25, 25],
  correlations: [[0], [-0.5, 0], [0.2, 0, 0.4], [0, 0, 0.4, 0], [0, 0, -0.6, -0.2, 0], [0, 0, -0.2, 0, 0.5, 0.5]],
};

/** Urban micro, street canyon. */
const UMI: Environment = {
  siteDistanceM: 200,
  bsHeightM: 10,
  minDistanceM: 10,
  lgFrequency: (carrierGhz) => Math.log10(1 + Math.max(carrierGhz, 2)),
  losDecayM: 36,
  seesOverRoofs: false,
  losLossDb: { base: 32.4, perLgDistance: 21, perLgBreakpoint: 9.5 },
  nlosLossDb: { base: 22.4, perLgDistance: 35.3, perLgFrequency: 21.3, perMetreUp: -0.3 },
  lgZsdDeg: (los, distanceM, heightM) => ({
    mean: los
      ? Math.max(-0.21, 0.83 - 0.0148 * distanceM + 0.01 * Math.abs(heightM - 10))
      : Math.max(-0.5, 0.2 - 0.0031 * distanceM + 0.01 * Math.max(heightM - 10, 0)),
    std: 0.35,
  }),
  zodOffsetDeg: (_, distanceM) => -(10 ** (3.3 - 1.5 * Math.log10(Math.max(10, distanceM)))),
  los: {
    lgDelaySpreadS: { mean: [-7.14, -0.24], std: [0.38, 0] },
    lgAsdDeg: { mean: [1.21, -0.05], std: [0.41, 0] },
    lgAsaDeg: { mean: [1.73, -0.08], std: [0.28, 0.014] },
    lgZsaDeg: { mean: [0.73, -0.1], std: [0.34, -0.04] },
    shadowStdDb: 4,
    kDb: { mean: 9, std: 5 },
    xprDb: { mean: 9, std: 3 },
    clusters: { count: 12, shadowStdDb: 3, delayScaling: 3, azimuthScaling: 1.146, zenithScaling: 1.104 },
    withinCluster: { delaySpreadNs: [5, 0], asdDeg: 3, asaDeg: 17, zsaDeg: 7 },
    correlationDistancesM: [10, 15, 7, 8, 8, 12, 12],
    correlations: [
      [0.5],
      [-0.4, -0.7],
      [-0.5, -0.2, 0.5],
      [-0.4, -0.3, 0.8, 0.4],
      [0, 0, 0, 0.5, 0],
      [0, 0, 0.2, 0.3, 0, 0],
    ],
  },
  nlos: {
    lgDelaySpreadS: { mean: [-6.83, -0.24], std: [0.28, 0.16] },
    lgAsdDeg: { mean: [1.53, -0.23], std: [0.33, 0.11] },
    lgAsaDeg: { mean: [1.81, -0.08], std: [0.3, 0.05] },
    lgZsaDeg: { mean: [0.92, -0.04], std: [0.41, -0.07] },
    shadowStdDb: 7.82,
    xprDb: { mean: 8, std: 3 },
    clusters: { count: 19, shadowStdDb: 3, delayScaling: 2.1, azimuthScaling: 1.273, zenithScaling: 1.184 },
    withinCluster: { delaySpreadNs: [11, 0], asdDeg: 10, asaDeg: 22, zsaDeg: 7 },
    correlationDistancesM: [13, 1, 10, 10, 9, 10, 10],
    correlations: [[0], [-0.7, 0], [0, 0, 0], [-0.4, 0, 0.4, 0], [0, 0, -0.5, 0.5, 0], [0, 0, 0, 0.5, 0.2, 0]],
  },
  indoor: INDOOR,
};

/** Urban macro. */
const UMA: Environment = {
  siteDistanceM: 500,
  bsHeightM: 25,
  minDistanceM: 35,
  lgFrequency: (carrierGhz) => Math.log10(Math.max(carrierGhz, 6)),
  losDecayM: 63,
  seesOverRoofs: true,
  losLossDb: { base: 28, perLgDistance: 22, perLgBreakpoint: 9 },
  nlosLossDb: { base: 13.54, perLgDistance: 39.08, perLgFrequency: 20, perMetreUp: -0.6 },
  lgZsdDeg: (los, distanceM, heightM) => ({
    mean: Math.max(-0.5, (los ? 0.75 : 0.9) - 0.0021 * distanceM - 0.01 * (heightM - 1.5)),
    std: los ? 0.4 : 0.49,
  }),
  zodOffsetDeg: (f, distanceM, heightM) => {
    const slope = 0.208 * f - 0.782;
    return (
      7.66 * f - 5.96 - 10 ** (slope * Math.log10(Math.max(25, distanceM)) + 2.03 - 0.13 * f - 0.07 * (heightM - 1.5))
    );
  },
  los: {
    lgDelaySpreadS: { mean: [-6.955, -0.0963], std: [0.66, 0] },
    lgAsdDeg: { mean: [1.06, 0.1114], std: [0.28, 0] },
    lgAsaDeg: { mean: [1.81, 0], std: [0.2, 0] },
    lgZsaDeg: { mean: [0.95, 0], std: [0.16, 0] },
    shadowStdDb: 4,
    kDb: { mean: 9, std: 3.5 },
    xprDb: { mean: 8, std: 4 },
    clusters: { count: 12, shadowStdDb: 3, delayScaling: 2.5, azimuthScaling: 1.146, zenithScaling: 1.104 },
    withinCluster: { delaySpreadNs: [6.5622, -3.4084], asdDeg: 5, asaDeg: 11, zsaDeg: 7 },
    correlationDistancesM: [37, 12, 30, 18, 15, 15, 15],
    correlations: [
      [0],
      [-0.4, -0.4],
      [-0.5, 0, 0.4],
      [-0.5, -0.2, 0.8, 0],
      [0, 0, -0.2, 0.5, -0.3],
      [-0.8, 0, 0, 0, 0.4, 0],
    ],
  },
  nlos: {
    lgDelaySpreadS: { mean: [-6.28, -0.204], std: [0.39, 0] },
    lgAsdDeg: { mean: [1.5, -0.1144], std: [0.28, 0] },
    lgAsaDeg: { mean: [2.08, -0.27], std: [0.11, 0] },
    lgZsaDeg: { mean: [1.512, -0.3236], std: [0.16, 0] },
    shadowStdDb: 6,
    xprDb: { mean: 7, std: 3 },
    clusters: { count: 20, shadowStdDb: 3, delayScaling: 2.3, azimuthScaling: 1.289, zenithScaling: 1.178 },
    withinCluster: { delaySpreadNs: [6.5622, -3.4084], asdDeg: 2, asaDeg: 15, zsaDeg: 7 },
    correlationDistancesM: [50, 1, 40, 50, 50, 50, 50],
    correlations: [[0], [-0.4, 0], [-0.6, 0, 0.4], [0, 0, 0.6, 0.4], [0, 0, -0.5, 0.5, 0], [-0.4, 0, 0, -0.1, 0, 0]],
  },
  indoor: INDOOR,
};

export const ENVIRONMENTS = { umi: UMI, uma: UMA };
