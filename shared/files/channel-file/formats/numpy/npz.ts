import zlib from 'node:zlib';
import { InputError } from '../../../../errors.js';
import { checkCount } from '../../limits.js';
import type { Container, Variable } from '../../types.js';
import { type ByteSource, damaged, inflate, inflateStart, memorySource, subSource } from '../bytes.js';
import { describeNpy, readNpy } from './npy.js';

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
const ZIP64_EXTRA = 1;
/** A 32-bit field with this value has its real value in the zip64 extra field. */
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

/** One file of a zip archive, as its central directory describes it. */
interface Member {
  name: string;
  encrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  headerStart: number;
}

function findDirectory(source: ByteSource): { start: number; count: number } {
  // The closing record has 22 bytes and a comment of up to 65,535. The zip64 locator takes the 20 before it.
  const length = Math.min(source.size, 20 + 22 + 0xffff);
  const tail = source.read(source.size - length, length);
  const at = length < 22 ? -1 : tail.lastIndexOf(END_OF_DIRECTORY, length - 22);
  if (at < 0) throw damaged('the zip directory at its end is missing');
  if (at < 20 || tail.readUInt32LE(at - 20) !== ZIP64_LOCATOR) {
    return { start: tail.readUInt32LE(at + 16), count: tail.readUInt16LE(at + 10) };
  }
  const record = source.read(Number(tail.readBigUInt64LE(at - 12)), 56);
  return { start: Number(record.readBigUInt64LE(48)), count: Number(record.readBigUInt64LE(32)) };
}

function widenToZip64(member: Member, extra: Buffer): void {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_EXTRA) continue;
    const wide = (['size', 'packedSize', 'headerStart'] as const).filter((field) => member[field] === IN_ZIP64);
    const values = memorySource(extra).read(at + 4, 8 * wide.length);
    for (const [index, field] of wide.entries()) member[field] = Number(values.readBigUInt64LE(8 * index));
  }
}

function readDirectory(source: ByteSource): Member[] {
  const { start, count } = findDirectory(source);
  checkCount(count, 'variables');
  let at = start;
  return Array.from({ length: count }, (): Member => {
    const entry = source.read(at, 46);
    if (entry.readUInt32LE(0) !== DIRECTORY_ENTRY) throw damaged('the zip directory cannot be read');
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) => entry.readUInt16LE(field));
    const member: Member = {
      name: source.read(at + 46, nameLength).toString(),
      encrypted: (entry.readUInt16LE(8) & 1) !== 0,
      method: entry.readUInt16LE(10),
      crc: entry.readUInt32LE(16),
      packedSize: entry.readUInt32LE(20),
      size: entry.readUInt32LE(24),
      headerStart: entry.readUInt32LE(42),
    };
    widenToZip64(member, source.read(at + 46 + nameLength, extraLength));
    at += 46 + nameLength + extraLength + commentLength;
    return member;
  });
}

function packedBytes(source: ByteSource, { headerStart, packedSize }: Member): ByteSource {
  const header = source.read(headerStart, 30);
  if (header.readUInt32LE(0) !== LOCAL_HEADER) throw damaged('a zip entry is not where the directory says');
  return subSource(source, headerStart + 30 + header.readUInt16LE(26) + header.readUInt16LE(28), packedSize);
}

function describeMember(source: ByteSource, name: string, member: Member): Variable {
  if (member.encrypted || (member.method !== STORED && member.method !== DEFLATED)) {
    const refusal = 'is encrypted, or packed otherwise than by deflate. Save it with numpy.savez_compressed.';
    return { name, shape: [], type: 'unreadable', complex: false, refusal };
  }
  const packed = packedBytes(source, member);
  return describeNpy(name, member.method === STORED ? packed : memorySource(inflateStart(packed, 'raw')));
}

function unpack(source: ByteSource, member: Member): Buffer {
  const packed = packedBytes(source, member);
  const bytes = member.method === STORED ? packed.read(0, packed.size) : inflate(packed, 'raw', member.size);
  if (zlib.crc32(bytes) !== member.crc) throw damaged('the checksum is wrong');
  return bytes;
}

/** An .npz file is a zip archive of .npy files. Only the chosen one is unpacked. */
export function openNpz(source: ByteSource): Container {
  const members = readDirectory(source);
  if (members.some(({ name }) => name.endsWith('data.pkl'))) {
    throw new InputError(
      'it is a PyTorch file, and pickled objects are never loaded. ' +
        "Save the tensor with numpy.save('channel.npy', H.numpy()).",
    );
  }
  if (members.some(({ name }) => name === 'xl/workbook.xml')) throw new InputError('it is a workbook. Save it as CSV.');
  const arrays = members.filter(({ name }) => name.endsWith('.npy') && !name.startsWith('__MACOSX/'));
  const byName = new Map(arrays.map((member) => [member.name.slice(0, -'.npy'.length), member]));
  return {
    format: 'NumPy .npz',
    matlab: false,
    list: async () => [...byName].map(([name, member]) => describeMember(source, name, member)),
    read: async ({ name }) => readNpy(memorySource(unpack(source, byName.get(name) as Member))),
  };
}
