import { DEFAULT_DELAY_SPREAD_NS } from '../../../../radio/channel/one-ring/settings.js';
import { DEFAULT_SUBBAND_MHZ } from '../../../../radio/channel/sampling.js';
import {
  DEFAULT_BS_ELEMENTS,
  DEFAULT_LAYOUT,
  DEFAULT_UE_SPACING,
  type Spacing,
  WALLS,
} from '../../../../radio/channel/tr38901/settings.js';
import { choice, define, integer, MAX_UE, only, real, type ScenarioKey, sparse } from './define.js';

export const SECTORED_MODELS = ['umi', 'uma'] as const;
export const ONE_RING = { 'channel.model': ['one-ring'] };

/** Keys of TR 38.901's models, which other scenarios leave out. */
function sectored(...keys: ScenarioKey[]): ScenarioKey[] {
  return only({ 'channel.model': SECTORED_MODELS }, ...keys.map((key) => ({ ...key, sparse: true })));
}

export const LAYOUT = sectored(
  define('sites', integer(DEFAULT_LAYOUT.sites, 1, 19), 'Sites on a hexagonal grid: 1, 7 or 19. Each has three BSs.'),
  define(
    'uesPerSector',
    integer(DEFAULT_LAYOUT.uesPerSector, 1, 100),
    'UEs dropped in the area of each sector. The strongest sector serves, so loads differ.',
  ),
  define(
    'indoorShare',
    real(DEFAULT_LAYOUT.indoorShare, 0, 1),
    'Probability that a UE is indoors, on one of up to 8 floors.',
  ),
  define(
    'wall',
    choice(...WALLS),
    'Loss into buildings: `low`, `high`, half of each (`mixed`), or the 20 dB of `legacy`, which is meant for below 6 GHz.',
  ),
  define(
    'wraparound',
    { type: 'boolean', default: DEFAULT_LAYOUT.wraparound },
    'The 7 or 19 sites repeat all around, so that no cell lies at an edge.',
  ),
  define(
    'siteDistanceM',
    { ...real(undefined, 1, 2000, 'm'), defaultNote: '200 under umi, 500 under uma' },
    'Distance between neighbouring sites.',
  ),
);

function spacingKeys({ horizontalSpacingLambda: across, verticalSpacingLambda: up }: Spacing): ScenarioKey[] {
  return [
    define('array.horizontalSpacingLambda', real(across, 0.01, 100, 'λ'), 'From one element to the next beside it.'),
    define('array.verticalSpacingLambda', real(up, 0.01, 100, 'λ'), 'From one element to the next above it.'),
  ];
}

export const BS_ELEMENTS = sectored(
  define(
    'array.elementsWide',
    integer(DEFAULT_BS_ELEMENTS.elementsWide, 1, 32),
    'Columns of elements that one port drives.',
  ),
  define(
    'array.elementsHigh',
    integer(DEFAULT_BS_ELEMENTS.elementsHigh, 1, 32),
    'Rows of elements that one port drives.',
  ),
  ...spacingKeys(DEFAULT_BS_ELEMENTS),
  define(
    'array.tiltDeg',
    real(DEFAULT_BS_ELEMENTS.tiltDeg, -90, 90, '°'),
    'Downtilt to which each port is steered, if `elementsHigh` is above 1. 12 is a zenith of 102°.',
  ),
  define(
    'array.mechanicalTiltDeg',
    real(DEFAULT_BS_ELEMENTS.mechanicalTiltDeg, -90, 90, '°'),
    'Downtilt of the whole panel.',
  ),
);

export const UE_ELEMENTS = sectored(...spacingKeys(DEFAULT_UE_SPACING));

export const BAND = [
  define(
    'subbands',
    sparse(integer(1, 1, 275, { defaultNote: 'follows the `frequency` axis of a file' })),
    'Subbands, F. Each is flat, and has its own pilots and precoders.',
  ),
  define(
    'subbandMhz',
    sparse(real(DEFAULT_SUBBAND_MHZ, 0.001, 1000, 'MHz')),
    'Width of a subband. Powers are those of the whole band.',
  ),
];

export const CHANNEL = [
  define(
    'model',
    sparse(choice('one-ring', ...SECTORED_MODELS)),
    "The paper's model, or the urban micro or urban macro cells of 3GPP TR 38.901.",
  ),
  ...only(
    ONE_RING,
    define('halfWidthDeg', real(20, 0, 180, '°'), 'Paths leave a BS within this angle either side of the UE.'),
    define('paths', integer(40, 1, 1000), 'Paths of each link.'),
  ),
  define(
    'carrierGhz',
    real(6, 0.001, 1000, 'GHz'),
    'Carrier frequency. Under one-ring it sets only the Doppler shift. umi and uma take 0.5 to 100.',
  ),
  ...only(
    ONE_RING,
    define('lossAt1mDb', real(48, 0, 200, 'dB'), 'Path loss at 1 m.'),
    define('lossExponent', real(3, 0, 10), 'Path loss grows by 10 times this many dB for each tenfold distance.'),
    define(
      'delaySpreadNs',
      sparse(real(DEFAULT_DELAY_SPREAD_NS, 0, 100_000, 'ns')),
      "Mean of the paths' exponential delays, by which subbands differ.",
    ),
  ),
  define('file', { type: 'path' }, 'A channel file, which replaces the model and sets counts and antennas.'),
  define(
    'variable',
    { type: 'variable' },
    'The variable to read where the file holds several, or a pattern such as `bs{bs}/ue{ue}/H`.',
  ),
  define(
    'acquisitionVariable',
    { type: 'name' },
    'A variable with the same axes that is the channel during acquisition. Exports set it.',
  ),
  define(
    'axes',
    { type: 'axes', range: [1, 32], defaultNote: '`[bs, ue, ueAntenna, bsAntenna]` for four axes' },
    'The axes of the variable, in the order that NumPy or MATLAB shows them. An integer picks that index, and `ue*ueAntenna` stacks two.',
  ),
  define('ues', { type: 'ids', range: [1, MAX_UE] }, 'The UEs to take from the file, by their index on its `ue` axis.'),
  define(
    'delays',
    { type: 'name' },
    "The variable with the paths' delays in seconds, which give the channel on subbands.",
  ),
  define(
    'frequencies',
    { type: 'ids', range: [1, 275] },
    'The entries to take from the `frequency` axis of the file, one for each subband, counted from 0.',
  ),
  define(
    'gainDb',
    { ...real(undefined, -300, 300, 'dB'), defaultNote: '0 with a file' },
    'Power gain, for a file that is stored without path loss.',
  ),
];
