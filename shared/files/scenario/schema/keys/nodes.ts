import { BS_ELEMENTS, ONE_RING, UE_ELEMENTS } from './channel.js';
import {
  type Definition,
  define,
  integer,
  MAX_BS,
  MAX_UE,
  OFF,
  only,
  real,
  type ScenarioKey,
  sparse,
} from './define.js';

/** With a file, positions only draw the map. */
const PLACED = { 'channel.model': ['one-ring', 'file'] };

function arrayKeys(node: string, max: number): ScenarioKey[] {
  const note = (defaultNote: string): Partial<Definition> => ({ defaultNote, sparse: true });
  return [
    define('array.polarizations', integer(1, 1, 2, { sparse: true }), `Polarizations of each ${node}'s panel.`),
    define('array.columns', integer(undefined, 1, max, note('follows `antennas`')), 'Columns of ports in the panel.'),
    define('array.rows', integer(1, 1, max, { sparse: true }), 'Rows of ports. The three together set `antennas`.'),
  ];
}

export const BS = [
  define(
    'count',
    integer(4, 1, MAX_BS, { defaultNote: 'follows `positionsM`, `layout` or the file' }),
    'Base stations, B.',
  ),
  define('antennas', integer(32, 1, 1024, { defaultNote: 'follows the file' }), 'Antennas of each BS, M.'),
  ...arrayKeys('BS', 1024),
  ...BS_ELEMENTS,
  define('powerDbm', real(30, -100, 100, 'dBm'), 'Transmit power limit of each BS, ρ.'),
  define('noiseDbm', real(-95, -200, 50, 'dBm'), 'Noise at each BS antenna. Only `acquisition: srs` uses it.'),
  ...only(ONE_RING, define('spacingM', real(100, 1, 100_000, 'm'), 'Distance between neighbouring sites of the grid.')),
  ...only(
    PLACED,
    define('positionsM', { type: 'positions', range: [1, MAX_BS], unit: 'm' }, 'Sites, in place of the grid.'),
  ),
];

export const UE = [
  define(
    'count',
    integer(8, 1, MAX_UE, { defaultNote: 'follows `positionsM`, `serving`, `layout` or the file' }),
    'UEs in all cells together, K.',
  ),
  define('antennas', integer(6, 1, 256, { defaultNote: 'follows the file' }), 'Antennas of each UE, N.'),
  ...arrayKeys('UE', 256),
  ...UE_ELEMENTS,
  define(
    'streams',
    integer(4, 1, 256, { defaultNote: 'shrinks to the rank', choices: ['auto'] }),
    'Streams of each UE, S. `auto` is `chooseStreams` with as many as the rank.',
  ),
  define(
    'chooseStreams',
    sparse(OFF),
    'Each UE takes only those of its `streams` whose singular values lie within 10 dB of its largest.',
  ),
  define('powerDbm', real(23, -100, 100, 'dBm'), 'Transmit power of each UE. Only `acquisition: srs` uses it.'),
  define('noiseDbm', real(-95, -200, 50, 'dBm'), 'Noise at each UE antenna, σ².'),
  define('speedKmh', real(0, 0, 1000, 'km/h'), 'Speed of each UE, on a random heading. It turns the paths only.'),
  ...only(
    PLACED,
    define('positionsM', { type: 'positions', range: [1, MAX_UE], unit: 'm' }, 'Positions, in place of random ones.'),
  ),
  define('serving', { type: 'ids', range: [1, MAX_UE] }, 'The BS of each UE, in place of the nearest or strongest.'),
];
