// biome-ignore-all lint/correctness/noPrecisionLoss: the constants are 64-bit integers in AssemblyScript
// Marsaglia and Tsang's ziggurat with 256 layers, on Blackman and Vigna's xoroshiro128++.

const LAYERS = 256;
/** Where the tail begins, and the area of each layer, under exp(−x²/2). */
const TAIL: f64 = 3.6541528853610088;
const AREA: f64 = 0.004928673233974655;
const UNIT: f64 = 1.0 / 9007199254740992.0;

/** The half-width of each layer, from the base up, and the density there. */
const EDGES = memory.data(8 * (LAYERS + 1), 8);
const HEIGHTS = memory.data(8 * (LAYERS + 1), 8);

function density(x: f64): f64 {
  return Math.exp(-0.5 * x * x);
}

function buildLayers(): void {
  store<f64>(EDGES, AREA / density(TAIL));
  let edge = TAIL;
  for (let layer = 1; layer <= LAYERS; layer++) {
    store<f64>(EDGES + 8 * layer, edge);
    store<f64>(HEIGHTS + 8 * layer, density(edge));
    edge = layer + 1 < LAYERS ? sqrt(-2 * Math.log(AREA / edge + density(edge))) : 0;
  }
}
buildLayers();

// The rare draws beyond a layer's rectangle use a SplitMix64 sequence that starts from the bits of the rejected draw.
// The main generator's state can then stay in registers.
let sequence: u64 = 0;

function nextBits(): u64 {
  sequence += 0x9e3779b97f4a7c15;
  let z = sequence;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** Uniform on (0, 1]. */
function nextUniform(): f64 {
  return f64(i64(nextBits() >> 11) + 1) * UNIT;
}

function slowDraw(bits: u64): f64 {
  sequence = bits;
  while (true) {
    const layer = usize(bits & (LAYERS - 1));
    const x = f64(i64(bits) >> 10) * UNIT * load<f64>(EDGES + 8 * layer);
    if (abs(x) < load<f64>(EDGES + 8 * layer, 8)) return x;
    if (layer === 0) {
      while (true) {
        const beyond = -Math.log(nextUniform()) / TAIL;
        if (-2 * Math.log(nextUniform()) > beyond * beyond) return copysign(TAIL + beyond, x);
      }
    }
    const low = load<f64>(HEIGHTS + 8 * layer);
    if (low + nextUniform() * (load<f64>(HEIGHTS + 8 * layer, 8) - low) < density(x)) return x;
    bits = nextBits();
  }
}

/** Adds N(0, deviation²) to `count` real numbers, and advances the generator's 16 bytes of `state`. */
export function addGaussian(x: usize, count: usize, deviation: f64, state: usize): void {
  let s0 = load<u64>(state);
  let s1 = load<u64>(state, 8);
  const end = x + 8 * count;
  for (let at = x; at < end; at += 8) {
    let bits: u64 = 0;
    // With no call in this loop, its variables stay in registers.
    for (; at < end; at += 8) {
      bits = rotl<u64>(s0 + s1, 17) + s0;
      s1 ^= s0;
      s0 = rotl<u64>(s0, 49) ^ s1 ^ (s1 << 21);
      s1 = rotl<u64>(s1, 28);
      const edge = EDGES + 8 * usize(bits & (LAYERS - 1));
      const value = f64(i64(bits) >> 10) * UNIT * load<f64>(edge);
      if (abs(value) >= load<f64>(edge, 8)) break;
      store<f64>(at, load<f64>(at) + deviation * value);
    }
    if (at < end) store<f64>(at, load<f64>(at) + deviation * slowDraw(bits));
  }
  store<u64>(state, s0);
  store<u64>(state, s1, 8);
}

/** Advances the state as `addGaussian` would. */
export function skipGaussian(count: usize, state: usize): void {
  let s0 = load<u64>(state);
  let s1 = load<u64>(state, 8);
  for (let left = count; left > 0; left--) {
    s1 ^= s0;
    s0 = rotl<u64>(s0, 49) ^ s1 ^ (s1 << 21);
    s1 = rotl<u64>(s1, 28);
  }
  store<u64>(state, s0);
  store<u64>(state, s1, 8);
}
