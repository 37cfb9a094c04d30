// MAT v4 has no signature. It is a row of matrices, each with five integers, a name, and the real and imaginary parts.
import { checkCount } from '../../limits.js';
import type { Container, Part } from '../../types.js';
import { type ByteSource, damaged, subSource } from '../bytes.js';
import { type Catalogue, cataloguedContainer } from '../catalogue.js';
import { bytesPerNumber, decodeNumbers } from '../numbers.js';
import { emptyValue, type MatlabValue, otherValue } from './matlab-value.js';
import { addMatlabVariable } from './matlab-variables.js';

const HEADER_BYTES = 20;
const MAX_NAME_BYTES = 256;
const TYPES = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'] as const;
const KINDS = ['numeric', 'char', 'sparse'] as const;

interface Header {
  littleEndian: boolean;
  type: (typeof TYPES)[number];
  kind: (typeof KINDS)[number];
  shape: number[];
  complex: boolean;
  nameBytes: number;
}

/** The decimal digits of the first integer are the byte order, a zero, the type and the kind. */
function parseHeader(bytes: Buffer): Header | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const littleEndian = bytes.readUInt32LE(0) < 1000;
  const [code, rows, columns, imaginary, nameBytes] = [0, 4, 8, 12, 16].map((at) =>
    littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at),
  );
  const digits = code - (littleEndian ? 0 : 1000);
  const [type, kind] = [TYPES[Math.floor(digits / 10)], KINDS[digits % 10]];
  if (!type || !kind || imaginary > 1 || nameBytes < 2 || nameBytes > MAX_NAME_BYTES) return undefined;
  return { littleEndian, type, kind, shape: [rows, columns], complex: imaginary === 1, nameBytes };
}

export function isMat4(start: Buffer): boolean {
  return parseHeader(start) !== undefined && /[a-z_]/i.test(start.toString('latin1', HEADER_BYTES, HEADER_BYTES + 1));
}

function toValue({ littleEndian, type, kind, shape, complex }: Header, data: ByteSource): MatlabValue {
  if (kind !== 'numeric') return otherValue(kind, shape);
  if (data.size === 0) return emptyValue(shape);
  const partBytes = data.size / (complex ? 2 : 1);
  const part = (index: number): Part => ({
    values: decodeNumbers(data.read(index * partBytes, partBytes), type, littleEndian),
    offset: 0,
    strides: [1, shape[0]],
  });
  const read = () => ({ shape, real: part(0), imaginary: complex ? part(1) : undefined });
  return { kind: 'array', shape, type: type === 'float32' ? 'single' : 'double', complex, read };
}

function addVariables(catalogue: Catalogue, source: ByteSource): void {
  for (let at = 0, count = 1; at < source.size; count++) {
    checkCount(count, 'variables');
    const header = parseHeader(source.read(at, HEADER_BYTES));
    if (!header) throw damaged('a MAT v4 header cannot be read');
    const { shape, type, complex, nameBytes } = header;
    const [name] = source
      .read(at + HEADER_BYTES, nameBytes)
      .toString()
      .split('\0');
    const dataStart = at + HEADER_BYTES + nameBytes;
    const data = subSource(source, dataStart, shape[0] * shape[1] * bytesPerNumber(type) * (complex ? 2 : 1));
    addMatlabVariable(catalogue, name, toValue(header, data));
    at = dataStart + data.size;
  }
}

export function openMat4(source: ByteSource): Container {
  return cataloguedContainer('MAT v4', (catalogue) => addVariables(catalogue, source));
}
