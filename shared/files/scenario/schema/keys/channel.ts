import { define, integer, MAX_UE, real, sparse } from './define.js';

export const BAND = [
  define(
    'subbands',
    sparse(integer(1, 1, 275, { defaultNote: 'follows the `frequency` axis of a file' })),
    'Subbands, F. Each is flat, and has its own pilots and precoders.',
  ),
  define(
    'subbandMhz',
    sparse(real(1.44, 0.001, 1000, 'MHz')),
    'Width of a subband. Powers are those of the whole band.',
  ),
];

export const CHANNEL = [
  define('halfWidthDeg', real(20, 0, 180, '°'), 'Paths leave a BS within this angle either side of the UE.'),
  define('paths', integer(40, 1, 1000), 'Paths of each link in the one-ring model.'),
  define('carrierGhz', real(6, 0.001, 1000, 'GHz'), 'Carrier frequency. It sets the Doppler shift, not the path loss.'),
  define('lossAt1mDb', real(48, 0, 200, 'dB'), 'Path loss at 1 m.'),
  define('lossExponent', real(3, 0, 10), 'Path loss grows by 10 times this many dB for each tenfold distance.'),
  define('file', { type: 'path' }, 'A channel file, which replaces the one-ring model and sets counts and antennas.'),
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
