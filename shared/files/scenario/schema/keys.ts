// The one definition of the scenario keys. Validation, the JSON Schema, the reference table and the dashboard's form
// are all made from it, so it runs in a browser.

import { BAND, CHANNEL, LAYOUT } from './keys/channel.js';
import type { ScenarioKey } from './keys/define.js';
import { FEEDBACK, OPTION, PILOTS, PRECODING, TRACKING } from './keys/feedback.js';
import { BACKHAUL, UPLINK } from './keys/links.js';
import { BS, UE } from './keys/nodes.js';
import { GENERAL, TIMING } from './keys/run.js';

export { AXIS_NAMES, type KeyType, MAX_COORDINATE_M, MAX_PILOT_LENGTH, type ScenarioKey } from './keys/define.js';
export { SCENARIO_FORMAT_VERSION } from './keys/run.js';

export interface ScenarioSection {
  /** Empty for the keys at the top level. */
  name: string;
  title: string;
  keys: readonly ScenarioKey[];
}

function section(name: string, title: string, keys: ScenarioKey[]): ScenarioSection {
  return { name, title, keys: keys.map((entry) => ({ ...entry, key: name ? `${name}.${entry.key}` : entry.key })) };
}

export const SCENARIO_SECTIONS: readonly ScenarioSection[] = [
  section('', 'Run', GENERAL),
  section('bs', 'Base stations', BS),
  section('ue', 'UEs', UE),
  section('band', 'Band', BAND),
  section('channel', 'Channel', CHANNEL),
  section('layout', 'Layout', LAYOUT),
  section('pilots', 'Pilots', PILOTS),
  section('feedback', 'Feedback', FEEDBACK),
  section('precoding', 'Precoding', PRECODING),
  section('tracking', 'Tracking', TRACKING),
  section('timing', 'Timing', TIMING),
  section('backhaul', 'Backhaul', BACKHAUL),
  section('uplink', 'Uplink', UPLINK),
];

export const SCENARIO_KEYS: readonly ScenarioKey[] = SCENARIO_SECTIONS.flatMap(({ keys }) => keys);

/** The mapping `options` has no fixed keys, so it is not among the sections. */
export const OPTIONS_SECTION: ScenarioSection = section('options', 'Options of plug-ins', [OPTION]);
export const OPTION_NAME = /^[A-Za-z][\w-]{0,63}$/;
