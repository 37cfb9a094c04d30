// Where the entries of matrices live. Getting fresh memory costs more than the arithmetic on a small matrix.

// Small arrays are cut from shared slabs. No part of a slab is handed out twice, and it is collected with its last array.
const SLAB_BYTES = 64 * 1024;
const LARGEST_SHARED_BYTES = SLAB_BYTES / 8;
let slab = new ArrayBuffer(SLAB_BYTES);
let slabUsed = 0;

function fresh(length: number): Float64Array {
  const bytes = 8 * length;
  if (!(bytes <= LARGEST_SHARED_BYTES)) return new Float64Array(length);
  if (slabUsed + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  const data = new Float64Array(slab, slabUsed, length);
  slabUsed += bytes;
  return data;
}

/** The arrays of one length that `recycling` keeps. The first `used` belong to the present task. */
interface Shelf {
  arrays: Float64Array[];
  used: number;
}

/** A task that needs more gets the rest fresh. */
const MAX_SHELVED_BYTES = 48 * 2 ** 20;
/** About what an array takes beside its entries. */
const HEADER_BYTES = 200;
const shelves = new Map<number, Shelf>();
let shelvedBytes = 0;
/** A `recycling` task is under way, and it is not within `lasting`. */
let busy = false;
let recycles = false;

function recycled(length: number): Float64Array | undefined {
  const shelf = shelves.get(length);
  return shelf && shelf.used < shelf.arrays.length ? shelf.arrays[shelf.used++] : undefined;
}

function shelved(length: number): Float64Array {
  const data = fresh(length);
  if (shelvedBytes + data.byteLength > MAX_SHELVED_BYTES) return data;
  const shelf = shelves.get(length) ?? { arrays: [], used: 0 };
  shelves.set(length, shelf);
  shelf.used = shelf.arrays.push(data);
  shelvedBytes += data.byteLength + HEADER_BYTES;
  return data;
}

/** An array with arbitrary contents, for a caller that sets every entry. */
export function allocate(length: number): Float64Array {
  return recycles ? (recycled(length) ?? shelved(length)) : fresh(length);
}

export function allocateZeros(length: number): Float64Array {
  return recycles ? (recycled(length)?.fill(0) ?? shelved(length)) : fresh(length);
}

/** Frees the arrays for the next task. Shelves that are nearly full of what this one did not need are emptied. */
function restock(): void {
  let usedBytes = 0;
  for (const [length, shelf] of shelves) {
    usedBytes += shelf.used * (8 * length + HEADER_BYTES);
    shelf.used = 0;
  }
  if (shelvedBytes > 0.9 * MAX_SHELVED_BYTES && usedBytes < shelvedBytes / 4) {
    shelves.clear();
    shelvedBytes = 0;
  }
}

function withRecycling<Result>(on: boolean, task: () => Result): Result {
  const before = recycles;
  recycles = on;
  try {
    return task();
  } finally {
    recycles = before;
  }
}

/**
 * Runs a synchronous task whose matrices all die with it, and lets the next such task use their memory. No matrix made
 * by the task may be read afterwards, unless it was made within `lasting`.
 */
export function recycling<Result>(task: () => Result): Result {
  if (busy) return task();
  busy = true;
  try {
    return withRecycling(true, task);
  } finally {
    busy = false;
    restock();
  }
}

/** Makes matrices that outlive the `recycling` task around it, such as those of a cache. */
export function lasting<Result>(task: () => Result): Result {
  return withRecycling(false, task);
}
