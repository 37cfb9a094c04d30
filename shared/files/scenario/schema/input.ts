import type { Axis, BackhaulChange, BackhaulEnd, LinkOverride, NodeChange, Outage, Scenario } from './types.js';

/** The keys of `Resolved`, all optional, with the wider types of `Wider` where it has them. */
type Optional<Resolved, Wider = unknown> = Partial<Omit<Resolved, keyof Wider> & Wider>;

/** An end of a backhaul link: `0` or `'bs0'` for a BS, or `'central-unit'`. */
export type BackhaulEndInput = BackhaulEnd | `bs${number}`;

type Ends = readonly [BackhaulEndInput, BackhaulEndInput];
type Positions = readonly (readonly [x: number, y: number])[];

/** A scenario as a user writes it. Every key is optional, and `{}` is the paper's scenario. */
export interface ScenarioInput
  extends Partial<Pick<Scenario, 'formatVersion' | 'seed' | 'drop' | 'scheme' | 'architecture' | 'rounds'>> {
  /** For editors. It has no effect. */
  $schema?: string;
  nodeChanges?: readonly NodeChange[];
  bs?: Optional<Scenario['bs'], { positionsM: Positions; array: Partial<Scenario['bs']['array']> }>;
  ue?: Optional<
    Scenario['ue'],
    {
      positionsM: Positions;
      serving: readonly number[];
      streams: number | 'auto';
      array: Partial<Scenario['ue']['array']>;
    }
  >;
  band?: Scenario['band'];
  channel?: Optional<
    Scenario['channel'],
    {
      variable: string | readonly [real: string, imaginary: string];
      axes: readonly Axis[];
      ues: readonly number[];
      frequencies: readonly number[];
    }
  >;
  layout?: Scenario['layout'];
  pilots?: Optional<
    Scenario['pilots'],
    {
      csiRsLength: number | 'auto';
      dmrsLength: number | 'auto';
      srsLength: number | 'auto';
      csiRsPeriod: number | 'once' | 'auto';
    }
  >;
  feedback?: Optional<
    Scenario['feedback'],
    { reacquirePeriod: number | 'never'; nr: Partial<Scenario['feedback']['nr']> }
  >;
  precoding?: Partial<Scenario['precoding']>;
  tracking?: Scenario['tracking'];
  timing?: Optional<Scenario['timing'], { slowdown: number | 'auto' }>;
  backhaul?: Optional<
    Scenario['backhaul'],
    {
      links: readonly (Omit<LinkOverride, 'between'> & { between: Ends })[];
      outages: readonly (Omit<Outage, 'between'> & { between?: Ends })[];
      changes: readonly (Omit<BackhaulChange, 'between'> & { between?: Ends })[];
    }
  >;
  uplink?: Partial<Scenario['uplink']>;
  options?: Scenario['options'];
}
