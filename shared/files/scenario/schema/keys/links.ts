import {
  DELAY,
  type Definition,
  define,
  INSTANT,
  integer,
  MAX_ROUNDS,
  PROBABILITY,
  real,
  type ScenarioKey,
} from './define.js';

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

const FIRST_ROUND = define(
  'round',
  integer(undefined, 0, MAX_ROUNDS, { required: true }),
  'The first round that it holds for.',
);

function records(max: number, ...fields: ScenarioKey[]): Definition {
  return { type: 'records', range: [1, max], fields };
}

export const BACKHAUL = [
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
      FIRST_ROUND,
      define('between', { type: 'ends' }, 'The ends of the link. Without it, the whole backhaul changes.'),
      ...QUALITY_FIELDS,
      define('cut', { type: 'boolean' }, 'True drops every message, until a later change sets it to false.'),
    ),
    'New qualities for one link, or the whole backhaul, from a round on. What was set for a single link still holds.',
  ),
];

const UPLINK_QUALITY = [
  define('latencyMs', DELAY, 'Delay of a report from a UE to its BS.'),
  define('loss', PROBABILITY, 'Probability that a report is lost.'),
];

export const UPLINK = [
  ...UPLINK_QUALITY,
  define(
    'changes',
    records(4096, FIRST_ROUND, ...UPLINK_QUALITY.map((field) => ({ ...field, default: undefined }))),
    'New qualities for the uplink from a round on.',
  ),
];

export const NODE_CHANGES = define(
  'nodeChanges',
  records(
    4096,
    FIRST_ROUND,
    define('node', { type: 'node', required: true }, 'The node.'),
    define('onAir', { type: 'boolean', required: true }, 'False takes it off the air, and true brings it back.'),
  ),
  'Nodes that go off the air at the start of a round, or come back with no memory, as after a restart.',
);
