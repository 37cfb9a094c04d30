// The trivial coding: each coefficient as two doubles.
class Raw {
  constructor({ subbands, rows, antennas }) {
    this.shape = { rows: subbands * rows, cols: antennas };
  }

  encode({ data }) {
    return { bytes: new Uint8Array(data.buffer), bitCount: 64 * data.length };
  }

  decode({ bytes }) {
    return { ...this.shape, data: new Float64Array(bytes.buffer) };
  }
}

export default { codings: { raw: Raw } };
