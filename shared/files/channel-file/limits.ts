import { InputError } from '../../errors.js';

const GIB = 2 ** 30;

export const CHANNEL_FILE_LIMITS = {
  fileBytes: 16 * GIB,
  /** Of a CSV or other text file, which is held in memory several times over. */
  textBytes: 64 * 2 ** 20,
  /** Of one variable, once it is decompressed. */
  unpackedBytes: 2 * GIB,
  variables: 10_000,
  /** The matrices, cells and structs inside one variable. */
  elements: 1_000_000,
  /** Of cells, structs and groups. */
  nesting: 32,
  axes: 64,
  /** Of a real or imaginary part with its gain applied. Far larger ones would overflow the precoder's products. */
  magnitude: 1e15,
  exportBytes: GIB,
} as const;

export function formatBytes(bytes: number): string {
  if (bytes >= GIB) return `${Number((bytes / GIB).toPrecision(3))} GiB`;
  return bytes >= 2 ** 20 ? `${Math.round(bytes / 2 ** 20)} MiB` : `${bytes} bytes`;
}

export function checkUnpackedSize(bytes: number): void {
  const limit = CHANNEL_FILE_LIMITS.unpackedBytes;
  if (bytes <= limit) return;
  throw new InputError(
    `its unpacked size is ${formatBytes(bytes)}, and the limit is ${formatBytes(limit)}. ` +
      'Save only the drops and subcarriers that you need.',
  );
}

export function checkCount(count: number, what: 'variables' | 'elements' | 'nesting' | 'axes'): void {
  const limit = CHANNEL_FILE_LIMITS[what];
  const noun = what === 'nesting' ? 'levels of nesting' : what;
  if (count > limit) throw new InputError(`it has more than the limit of ${limit} ${noun}.`);
}
