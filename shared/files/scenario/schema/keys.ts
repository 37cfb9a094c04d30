// The one definition of the scenario keys. Validation, the JSON Schema, the reference table and the dashboard's form
// are all made from it, so it imports nothing and runs in a browser.

export const SCENARIO_FORMAT_VERSION = 1;

export const AXIS_NAMES = ['bs', 'ue', 'ueAntenna', 'bsAntenna', 'drop', 'time', 'path', 'complex'] as const;

export type KeyType =
  | 'integer'
  | 'number'
  | 'boolean'
  | 'choice'
  | 'path'
  | 'name'
  /** A list of [x, y]. */
  | 'positions'
  /** A list of whole numbers from 0. */
  | 'ids'
  /** A name, or the names of the real and the imaginary part. */
  | 'variable'
  | 'axes'
  /** The two ends of a backhaul link. */
  | 'ends'
  /** A list of mappings, each with the keys in `fields`. */
  | 'records';

export interface ScenarioKey {
  /** The dotted name. */
  key: string;
  type: KeyType;
  /** Undefined where a key is off unless it is given. */
  default?: number | string | boolean;
  /** Set where the default follows other keys. A form should send such a key only if the user has filled it in. */
  defaultNote?: string;
  unit?: string;
  /** Inclusive. For a list, the range of its length. */
  range?: readonly [min: number, max: number];
  /** The values of a `choice`, or the words that a numeric key takes besides numbers. */
  choices?: readonly string[];
  fields?: readonly ScenarioKey[];
  /** A field that each record must have. */
  required?: boolean;
  description: string;
}

type Definition = Omit<ScenarioKey, 'key' | 'description'>;

function integer(
  initial: number | string | undefined,
  min: number,
  max: number,
  more?: Partial<Definition>,
): Definition {
  return { type: 'integer', default: initial, range: [min, max], ...more };
}

function real(initial: number | string | undefined, min: number, max: number, unit?: string): Definition {
  return { type: 'number', default: initial, range: [min, max], unit };
}

function choice(initial: string, ...others: string[]): Definition {
  return { type: 'choice', default: initial, choices: [initial, ...others] };
}

function define(key: string, definition: Definition, description: string): ScenarioKey {
  return { key, ...definition, description };
}

const MAX_BS = 256;
const MAX_UE = 4096;
const MAX_ROUNDS = 1_000_000;
export const MAX_PILOT_LENGTH = 4096;
export const MAX_COORDINATE_M = 1e7;

const OFF: Definition = { type: 'boolean', default: false };
const PILOT_LENGTH = integer('auto', 1, MAX_PILOT_LENGTH, { unit: 'symbols', choices: ['auto'] });
const DELAY = real(0, 0, 60_000, 'ms');
const INSTANT: Definition = { ...real(undefined, 0, 1e9, 'ms'), required: true };
const PROBABILITY = real(0, 0, 1);

const LINK_QUALITY = [
  define('latencyMs', DELAY, 'One-way delay of a backhaul link.'),
  define('jitterMs', DELAY, 'Each message is delayed further by a time drawn uniformly between 0 and this.'),
  define('loss', PROBABILITY, 'Probability that a backhaul message is lost.'),
  define(
    'rateMbps',
    { ...real('unlimited', 0.001, 1e7, 'Mbit/s'), choices: ['unlimited'] },
    'Rate of a backhaul link, which adds the time that the bytes of each message take.',
  ),
];
const QUALITY_FIELDS = LINK_QUALITY.map((field) => ({ ...field, default: undefined }));

const GENERAL = [
  define('formatVersion', integer(1, 1, SCENARIO_FORMAT_VERSION), 'Version of the scenario format.'),
  define('seed', integer(1, 0, Number.MAX_SAFE_INTEGER), 'Seeds positions, paths, noise and links.'),
  define('drop', integer(0, 0, 1e9), 'Which drop of the seed to run, or which index on the `drop` axis of a file.'),
  define(
    'scheme',
    { type: 'choice', default: 'ecsi-ic', choices: ['csi-sc', 'csi-ic', 'ecsi-sc', 'ecsi-ic', 'csi-jt', 'ecsi-jt'] },
    'Conventional (`csi`) or effective (`ecsi`) feedback, for a single cell (`sc`), interference coordination (`ic`) or joint transmission (`jt`).',
  ),
  define(
    'architecture',
    { ...choice('distributed', 'centralized'), defaultNote: '`centralized` for `*-jt`, which needs it' },
    'Whether each BS designs its own precoders or the central unit designs them all.',
  ),
  define('rounds', integer(15, 0, MAX_ROUNDS), 'The last round. Results cover rounds 0 to this one.'),
];

const BS = [
  define('count', integer(4, 1, MAX_BS, { defaultNote: 'follows `positionsM` or the file' }), 'Base stations, B.'),
  define('antennas', integer(32, 1, 1024, { defaultNote: 'follows the file' }), 'Antennas of each BS, M.'),
  define('powerDbm', real(30, -100, 100, 'dBm'), 'Transmit power limit of each BS, ρ.'),
  define('noiseDbm', real(-95, -200, 50, 'dBm'), 'Noise at each BS antenna. Only `acquisition: srs` uses it.'),
  define('spacingM', real(100, 1, 100_000, 'm'), 'Distance between neighbouring sites of the grid.'),
  define('positionsM', { type: 'positions', range: [1, MAX_BS], unit: 'm' }, 'Sites, in place of the grid.'),
];

const UE = [
  define(
    'count',
    integer(8, 1, MAX_UE, { defaultNote: 'follows `positionsM`, `serving` or the file' }),
    'UEs in all cells together, K.',
  ),
  define('antennas', integer(6, 1, 256, { defaultNote: 'follows the file' }), 'Antennas of each UE, N.'),
  define('streams', integer(4, 1, 256, { defaultNote: 'shrinks to the rank' }), 'Streams of each UE, S.'),
  define('powerDbm', real(23, -100, 100, 'dBm'), 'Transmit power of each UE. Only `acquisition: srs` uses it.'),
  define('noiseDbm', real(-95, -200, 50, 'dBm'), 'Noise at each UE antenna, σ².'),
  define('speedKmh', real(0, 0, 1000, 'km/h'), 'Speed of each UE, on a random heading. It turns the paths only.'),
  define('positionsM', { type: 'positions', range: [1, MAX_UE], unit: 'm' }, 'Positions, in place of random ones.'),
  define('serving', { type: 'ids', range: [1, MAX_UE] }, 'The BS of each UE, in place of the nearest or strongest.'),
];

const CHANNEL = [
  define('halfWidthDeg', real(20, 0, 180, '°'), 'Paths leave a BS within this angle either side of the UE.'),
  define('paths', integer(40, 1, 1000), 'Paths of each link in the one-ring model.'),
  define('carrierGhz', real(6, 0.001, 1000, 'GHz'), 'Carrier frequency. It sets the Doppler shift, not the path loss.'),
  define('lossAt1mDb', real(48, 0, 200, 'dB'), 'Path loss at 1 m.'),
  define('lossExponent', real(3, 0, 10), 'Path loss grows by 10 times this many dB for each tenfold distance.'),
  define('file', { type: 'path' }, 'A channel file, which replaces the one-ring model and sets counts and antennas.'),
  define('variable', { type: 'variable' }, 'The variable to read where the file holds several.'),
  define(
    'acquisitionVariable',
    { type: 'name' },
    'A variable with the same axes that is the channel during acquisition. Exports set it.',
  ),
  define(
    'axes',
    { type: 'axes', range: [1, 32], defaultNote: '`[bs, ue, ueAntenna, bsAntenna]` for four axes' },
    'The axes of the variable, in the order that NumPy or MATLAB shows them. An integer picks that index.',
  ),
  define('ues', { type: 'ids', range: [1, MAX_UE] }, 'The UEs to take from the file, by their index on its `ue` axis.'),
  define(
    'gainDb',
    { ...real(undefined, -300, 300, 'dB'), defaultNote: '0 with a file' },
    'Power gain, for a file that is stored without path loss.',
  ),
];

const PILOTS = [
  define('csiRsLength', PILOT_LENGTH, 'Length of the CSI-RS, at least M. `auto` is max(128, M).'),
  define(
    'dmrsLength',
    PILOT_LENGTH,
    'Length of the DMRS, at least K·S and, with noisy pilots, N. `auto` is max(32, K·S, N).',
  ),
  define('srsLength', PILOT_LENGTH, 'Length of the uplink pilots, at least N. `auto` is max(32, N).'),
  define(
    'csiRsPeriod',
    integer('auto', 1, MAX_ROUNDS, { unit: 'rounds', choices: ['auto', 'once'] }),
    'Rounds from one CSI-RS to the next. `auto` is `once` on a static channel and 1 on one that changes.',
  ),
  define('ideal', OFF, 'Removes the noise from all pilots.'),
  define('csiRs', choice('beams', 'ports'), 'Whether the CSI-RS is sent on DFT beams or on antenna ports.'),
];

const FEEDBACK = [
  define('beams', integer(8, 1, 1024, { defaultNote: 'shrinks to M' }), 'Beams in a report, L. At most M.'),
  define(
    'rank',
    integer(4, 1, 256, { defaultNote: 'grows to S, shrinks to min(N, L)' }),
    'Rows in a conventional CSI report, R. At least S and at most min(N, L).',
  ),
  define('amplitudeBits', integer(4, 1, 16, { unit: 'bits' }), 'Bits for the amplitude of each coefficient.'),
  define('phaseBits', integer(4, 1, 16, { unit: 'bits' }), 'Bits for the phase of each coefficient.'),
  define('normBits', integer(8, 1, 16, { unit: 'bits' }), 'Bits for the normalization of each row.'),
  define(
    'interferers',
    integer('all', 0, MAX_BS, { choices: ['all'] }),
    'How many other BSs a UE reports, strongest first. B − 1 or more means all. No effect on `*-sc`.',
  ),
  define('differential', OFF, 'Reports the difference from what was reported so far. No effect on `csi-*`.'),
  define(
    'coding',
    { type: 'name' },
    'The feedback scheme of ECSI reports: `plain`, `differential` or one that you add. No effect on `csi-*`.',
  ),
  define('lossless', OFF, 'Reports all beams unquantized, as a bound. `beams` then does not limit the rank.'),
  define(
    'reacquirePeriod',
    integer(undefined, 1, MAX_ROUNDS, { unit: 'rounds', choices: ['never'] }),
    'Goes back to conventional CSI and Algorithm 1 this often. No effect on `csi-*`.',
  ),
];

const PRECODING = [
  define('csiIterations', integer(15, 1, 10_000), 'Iterations of Algorithm 1. The first is the matched filter.'),
  define('start', choice('random', 'identity'), 'The virtual combiners from which Algorithm 1 starts.'),
  define('weighted', OFF, 'Weights streams by their reported MSE, for the best sum rate. No effect on `csi-*`.'),
  define('acquisition', choice('csi', 'srs'), 'Whether the first precoders come from CSI reports or uplink pilots.'),
];

const TIMING = [
  define('roundMs', real(2, 0.001, 1000, 'ms'), 'Length of a round.'),
  define('clock', choice('virtual', 'wall'), 'Virtual time waits for every node. The wall clock waits for nobody.'),
  define('slowdown', real(1, 0.001, 1e6), 'Wall seconds for each emulated second, under `clock: wall`.'),
];

function records(max: number, ...fields: ScenarioKey[]): Definition {
  return { type: 'records', range: [1, max], fields };
}

const BACKHAUL = [
  ...LINK_QUALITY,
  define(
    'links',
    records(4096, define('between', { type: 'ends', required: true }, 'The ends of the link.'), ...QUALITY_FIELDS),
    'Qualities of single links, in both directions.',
  ),
  define(
    'outages',
    records(
      4096,
      define('fromMs', INSTANT, 'Start, on the clock of the run, which begins with acquisition.'),
      define('toMs', INSTANT, 'End. A message sent at this instant gets through.'),
      define('between', { type: 'ends' }, 'The ends of the link. Without it, all links are cut.'),
    ),
    'Times during which one link, or every link, drops all messages.',
  ),
  define(
    'changes',
    records(
      4096,
      define('round', integer(undefined, 0, MAX_ROUNDS, { required: true }), 'The first round that it holds for.'),
      ...QUALITY_FIELDS,
    ),
    'New qualities for the whole backhaul from a round on. What `links` sets still holds.',
  ),
];

const UPLINK = [
  define('latencyMs', DELAY, 'Delay of a report from a UE to its BS.'),
  define('loss', PROBABILITY, 'Probability that a report is lost.'),
];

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
  section('channel', 'Channel', CHANNEL),
  section('pilots', 'Pilots', PILOTS),
  section('feedback', 'Feedback', FEEDBACK),
  section('precoding', 'Precoding', PRECODING),
  section('timing', 'Timing', TIMING),
  section('backhaul', 'Backhaul', BACKHAUL),
  section('uplink', 'Uplink', UPLINK),
];

export const SCENARIO_KEYS: readonly ScenarioKey[] = SCENARIO_SECTIONS.flatMap(({ keys }) => keys);
