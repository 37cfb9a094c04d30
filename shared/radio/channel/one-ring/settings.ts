export interface OneRingSettings {
  bs: { spacingM: number };
  channel: {
    halfWidthDeg: number;
    paths: number;
    lossAt1mDb: number;
    lossExponent: number;
    /** The mean of the paths' exponential delays. */
    delaySpreadNs?: number;
  };
}

export const DEFAULT_DELAY_SPREAD_NS = 100;
/** The path loss of a nearer UE is that of this distance. */
export const SHORTEST_DISTANCE_M = 10;
