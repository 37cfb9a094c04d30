import { choice, define, integer, MAX_ROUNDS, OFF, real, sparse } from './define.js';
import { NODE_CHANGES } from './links.js';

export const SCENARIO_FORMAT_VERSION = 1;

export const MAX_SLOWDOWN = 1e6;

export const GENERAL = [
  define('formatVersion', integer(1, 1, SCENARIO_FORMAT_VERSION), 'Version of the scenario format.'),
  define('seed', integer(1, 0, Number.MAX_SAFE_INTEGER), 'Seeds positions, paths, noise and links.'),
  define('drop', integer(0, 0, 1e9), 'Which drop of the seed to run, or which index on the `drop` axis of a file.'),
  define(
    'scheme',
    {
      type: 'choice',
      default: 'ecsi-ic',
      choices: [
        'csi-sc',
        'csi-ic',
        'ecsi-sc',
        'ecsi-ic',
        'csi-jt',
        'ecsi-jt',
        'tracked-sc',
        'tracked-ic',
        'tracked-jt',
      ],
    },
    'Conventional (`csi`), effective (`ecsi`) or predicted (`tracked`) feedback, for a single cell (`sc`), interference coordination (`ic`) or joint transmission (`jt`).',
  ),
  define(
    'architecture',
    {
      ...choice('distributed', 'centralized'),
      defaultNote: '`centralized` for `*-jt`, and for `tracked-*` on subbands, which need it',
    },
    'Whether each BS designs its own precoders or the central unit designs them all.',
  ),
  define('rounds', integer(15, 0, MAX_ROUNDS), 'The last round. Results cover rounds 0 to this one.'),
  NODE_CHANGES,
];

export const TIMING = [
  define('roundMs', real(2, 0.001, 1000, 'ms'), 'Length of a round.'),
  define('clock', choice('virtual', 'wall'), 'Virtual time waits for every node. The wall clock waits for nobody.'),
  define(
    'slowdown',
    { ...real(1, 0.001, MAX_SLOWDOWN), choices: ['auto'], defaultNote: '`auto` under `clock: wall`' },
    'Wall seconds for each emulated second, under `clock: wall`. `auto` is `chooseSlowdown` from 1 on.',
  ),
  define(
    'chooseSlowdown',
    sparse(OFF),
    'Under `clock: wall`, raises `slowdown` to one that the machine keeps in a rehearsal. The result has that number.',
  ),
];
