// From the bytes of a file to text with plain line ends, however an editor saved it.

function startsWith(bytes: Uint8Array, ...mark: number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

/** TextDecoder has no UTF-32. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const codes = Array.from({ length: bytes.length >> 2 }, (_, index) => view.getUint32(4 * index, littleEndian));
  return codes.map((code) => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code)).join('');
}

/** Without a byte-order mark, the zero bytes of the first character, which is ASCII, show the encoding. */
function decodeBytes(bytes: Uint8Array): string {
  if (startsWith(bytes, 0, 0)) return decodeUtf32(bytes, false);
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes.subarray(1), 0, 0, 0)) return decodeUtf32(bytes, true);
  if (startsWith(bytes, 0xfe, 0xff) || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  if (startsWith(bytes, 0xff, 0xfe) || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // A legacy code page. Keys and words are ASCII in all of them, so a wrong guess can only garble a comment or
    // name a file that does not exist. Node 20 reads Windows-1252 as Latin-1, which lacks these quotes and dashes.
    const text = new TextDecoder('latin1').decode(bytes);
    return text.replace(/[\x91-\x94\x96\x97]/g, (sign) => '‘’“”•–—'[sign.charCodeAt(0) - 0x91]);
  }
}

export function decodeText(bytes: Uint8Array): string {
  const text = decodeBytes(bytes)
    .replaceAll('\ufeff', '')
    .replace(/\r{0,2}\n|\r/g, '\n');
  // DOS tools end a file with Ctrl-Z, and some copies pad it with zeros.
  let end = text.length;
  while (end > 0 && '\x1a\0'.includes(text[end - 1])) end--;
  return text.slice(0, end);
}
