// The NR codebooks for programs of their own, without a scenario.
import { InputError } from '../../../errors.js';
import { type Matrix, scale, stackRows, zeros } from '../../../numeric/linalg/index.js';
import { configFault, highestRank, NR_DEFAULTS, type NrConfig, reachableRank } from './config.js';
import { FieldReader, FieldWriter } from './fields.js';
import { FAMILIES, readPmi, writePmi } from './pmi.js';
import { unitRows } from './vectors.js';

/** `maxRank` defaults to the codebook's highest, and the other optional keys as they do in a scenario's `feedback.nr`. */
export type PmiConfig = Pick<NrConfig, 'codebook' | 'columns' | 'rows' | 'subbands'> & Partial<NrConfig>;

/** Most significant bit first, with zeros that pad the last byte. */
export interface PmiBits {
  bytes: Uint8Array;
  bitCount: number;
}

const KEYS = ['codebook', 'columns', 'rows', 'subbands', 'maxRank', ...Object.keys(NR_DEFAULTS)];

function refuse(key: string, message: string): never {
  throw new InputError(message, [{ key, message }]);
}

function complete(input: PmiConfig): NrConfig {
  const given = Object.entries(input ?? {}).filter(([, value]) => value !== undefined);
  for (const [key] of given) {
    if (!KEYS.includes(key)) refuse(key, `config has no key ${key}. Its keys are ${KEYS.join(', ')}.`);
  }
  const config = { ...NR_DEFAULTS, ...Object.fromEntries(given) } as NrConfig;
  config.maxRank ??= highestRank(config);
  const fault = configFault(config);
  if (!fault) return config;
  const { key, allowed } = fault;
  const shown = (name: keyof NrConfig) => (typeof config[name] === 'string' ? `"${config[name]}"` : config[name]);
  const found =
    key === 'columns' ? `columns × rows is ${shown('columns')}×${shown('rows')}` : `${key} is ${shown(key)}`;
  return refuse(key, `${found}, but must be ${allowed}.`);
}

function checkVectors(config: NrConfig, vectors: readonly Matrix[]): void {
  const { subbands, maxRank } = config;
  if (!Array.isArray(vectors) || vectors.length !== subbands) {
    const found = Array.isArray(vectors) ? `has ${vectors.length}` : 'is no list';
    refuse('vectors', `vectors must have a matrix for each of the ${subbands} subbands, but ${found}.`);
  }
  const [rank, ports] = [vectors[0]?.rows, 2 * config.columns * config.rows];
  for (const [t, matrix] of vectors.entries()) {
    const fail = (fault: string) => refuse('vectors', `vectors[${t}] ${fault}.`);
    if (matrix?.data?.length !== 2 * matrix?.rows * matrix?.cols) fail('is no Matrix of 2 · rows · cols numbers');
    const size = `is ${matrix.rows} × ${matrix.cols}, but must`;
    if (matrix.cols !== ports) fail(`${size} have a column for each of the ${ports} ports, and a row for each layer`);
    if (matrix.rows !== rank) fail(`${size} have as many layers as vectors[0], which has ${rank}`);
    if (!(rank >= 1 && rank <= maxRank)) fail(`${size} have 1 to ${maxRank} layers, as maxRank is ${maxRank}`);
    if (rank > reachableRank(config)) fail(`${size} have at most 2 layers: this report holds only 2 coefficients`);
    if (!matrix.data.every(Number.isFinite)) fail('holds a value that is not finite');
  }
}

/**
 * The UE's search. `vectors` has a matrix for each subband, with a wanted precoder w of y = H·w·x in each row, of any
 * length and phase. Ports run with the panel's row fastest and the polarization slowest.
 */
export function encodePmi(config: PmiConfig, vectors: readonly Matrix[]): PmiBits {
  const whole = complete(config);
  checkVectors(whole, vectors);
  const stacked = stackRows(vectors, vectors[0].cols);
  const peak = stacked.data.reduce((most, part) => Math.max(most, Math.abs(part)), 0) || 1;
  const wanted = unitRows({ ...stacked, data: stacked.data.map((part) => part / peak) });
  const out = new FieldWriter();
  writePmi(whole, FAMILIES[whole.codebook].search(whole, wanted, vectors[0].rows), out);
  return { bytes: out.finish(), bitCount: out.bitCount };
}

/** The precoders, laid out as `encodePmi` takes them, each with norm 1/√rank. Throws a ProtocolError for an invalid report. */
export function decodePmi(config: PmiConfig, report: PmiBits): Matrix[] {
  const whole = complete(config);
  if (!(report?.bytes instanceof Uint8Array))
    refuse('bytes', 'The report must be { bytes, bitCount }, with a Uint8Array.');
  const bits = new FieldReader(report.bytes, report.bitCount);
  const indices = readPmi(whole, bits);
  bits.finish();
  const { cols, data } = scale(FAMILIES[whole.codebook].precoders(whole, indices), 1 / Math.sqrt(indices.rank));
  return Array.from({ length: whole.subbands }, (_, t) => {
    const matrix = zeros(indices.rank, cols);
    matrix.data.set(data.subarray(t * matrix.data.length, (t + 1) * matrix.data.length));
    return matrix;
  });
}
