import { NR_CODEBOOKS, NR_DEFAULTS } from '../../../../radio/codebook/nr/config.js';
import { choice, define, integer, MAX_BS, MAX_ROUNDS, OFF, only, PILOT_LENGTH, real, sparse } from './define.js';

const TRACKED = { scheme: ['tracked-sc', 'tracked-ic', 'tracked-jt'] };
const ECSI = { scheme: ['ecsi-sc', 'ecsi-ic', 'ecsi-jt'] };
const PAPER = { 'feedback.codebook': ['paper'], 'feedback.lossless': ['false'] };

export const PILOTS = [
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
    'Rounds from one CSI-RS to the next. `auto` is `once` on a static channel and 1 on one that changes, or under `tracked-*`.',
  ),
  define('ideal', OFF, 'Removes the noise from all pilots.'),
  define('csiRs', choice('beams', 'ports'), 'Whether the CSI-RS is sent on DFT beams or on antenna ports.'),
];

const NR = [
  ...only(
    { 'feedback.codebook': ['type2'] },
    define('nr.beams', sparse(integer(NR_DEFAULTS.beams, 2, 4)), 'Beams in a Type II report, L. 2 with four ports.'),
    define('nr.phases', sparse(integer(NR_DEFAULTS.phases, 4, 8)), 'Steps of its phases: 4 (QPSK) or 8 (8-PSK).'),
    define(
      'nr.subbandAmplitude',
      sparse({ type: 'boolean', default: NR_DEFAULTS.subbandAmplitude }),
      'Its strongest coefficients have an amplitude bit in each subband.',
    ),
  ),
  ...only(
    { 'feedback.codebook': ['etype2'] },
    define(
      'nr.combination',
      sparse(integer(NR_DEFAULTS.combination, 1, 8)),
      'The `paramCombination` of enhanced Type II, which sets its beams, delay taps and coefficients.',
    ),
    define(
      'nr.precodersPerSubband',
      sparse(integer(NR_DEFAULTS.precodersPerSubband, 1, 2)),
      'Its precoders for each CQI subband. `band.subbands` counts precoders, so 2 halves the delay taps.',
    ),
  ),
];

export const FEEDBACK = [
  define(
    'codebook',
    sparse(choice('paper', ...NR_CODEBOOKS)),
    "The paper's codebook, or NR's Type I, Type II or enhanced Type II.",
  ),
  ...NR,
  ...only(
    PAPER,
    define(
      'beams',
      integer(8, 1, 1024, {
        defaultNote: 'shrinks to M; under `tracked-*` 6 centralized, 5 distributed and 16 on subbands',
      }),
      'Beams in a report, L. At most M.',
    ),
  ),
  define(
    'rank',
    integer(4, 1, 256, { defaultNote: 'grows to S, shrinks to min(N, L)' }),
    'Rows in a conventional CSI report, R. At least S and at most min(N, L). An NR codebook allows 2 or 4 in place of L.',
  ),
  ...only(
    PAPER,
    define(
      'amplitudeBits',
      integer(4, 1, 16, { unit: 'bits', defaultNote: '3 under `tracked-*`' }),
      'Bits for the amplitude of each coefficient.',
    ),
    define('phaseBits', integer(4, 1, 16, { unit: 'bits' }), 'Bits for the phase of each coefficient.'),
  ),
  define(
    'normBits',
    integer(8, 1, 16, { unit: 'bits', defaultNote: '6 under `tracked-*`' }),
    'Bits for the normalization of each row.',
  ),
  define(
    'interferers',
    integer('all', 0, MAX_BS, { choices: ['all'] }),
    'How many other BSs a UE reports, strongest first. B − 1 or more means all. No effect on `*-sc`.',
  ),
  define(
    'whiten',
    sparse(OFF),
    'Before a conventional report, the UE whitens the interference of the BSs that it does not report.',
  ),
  define('lossless', OFF, 'Reports all beams unquantized, as a bound. `beams` then does not limit the rank.'),
  ...only(
    ECSI,
    define('differential', OFF, 'Reports the difference from what was reported so far.'),
    define('coding', { type: 'name' }, "The coding of ECSI reports: `plain`, `differential` or a plug-in's."),
    define(
      'reacquirePeriod',
      integer(undefined, 1, MAX_ROUNDS, { unit: 'rounds', choices: ['never'] }),
      'Goes back to conventional CSI and Algorithm 1 this often.',
    ),
  ),
];

export const PRECODING = [
  define(
    'design',
    { type: 'name', default: 'mmse', sparse: true },
    "How precoders are made: `mmse`, `zero-forcing` or a plug-in's name.",
  ),
  define(
    'fullPower',
    sparse({ ...OFF, defaultNote: 'true under `tracked-*`' }),
    'Each BS scales its precoders so that they use all of its power.',
  ),
  define('csiIterations', integer(15, 1, 10_000), 'Iterations of Algorithm 1. The first is the matched filter.'),
  define('start', choice('random', 'identity'), 'The virtual combiners from which Algorithm 1 starts.'),
  ...only(ECSI, define('weighted', OFF, 'Weights streams by their reported MSE, for the best sum rate.')),
  define('acquisition', choice('csi', 'srs'), 'Whether the first precoders come from CSI reports or uplink pilots.'),
];

export const TRACKING = only(
  TRACKED,
  define(
    'dopplerHz',
    sparse({ ...real('auto', 0, 10_000, 'Hz'), choices: ['auto'] }),
    'The Doppler frequency that the nodes assume. `auto` follows from `ue.speedKmh` and `channel.carrierGhz`.',
  ),
  define(
    'objective',
    sparse(choice('fair', 'sum-rate')),
    'Whether the precoders aim at proportional fairness or the sum rate.',
  ),
  ...only(
    { architecture: ['centralized'] },
    define('steps', sparse(integer(3, 1, 100)), 'Steps of weighted MMSE that the central unit takes for each answer.'),
  ),
);

/** Stands for every key below `options`, whose names are the user's. */
export const OPTION = define('NAME', { type: 'option' }, 'Handed to every plug-in, by this name.');
