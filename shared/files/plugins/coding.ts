// A drop has thousands of reports, and a trip to the host costs more than coding one. So a call only joins a batch, and
// its result is an object whose getters send that batch.
import type { Matrix } from '../../numeric/linalg/index.js';
import type { CodedLink, Coding, LinkFormat } from '../../radio/feedback/coding.js';
import { bytesOf, type Call, doublesOf, FAILURE, type Part } from './frames.js';
import { faultOfEntries } from './numbers.js';
import type { Batch, Session, Target } from './session.js';
import type { PluginFile } from './types.js';

class Promised {
  readonly #session: Session;
  readonly #batch: Batch;
  readonly #index: number;

  constructor(session: Session, batch: Batch) {
    this.#session = session;
    this.#batch = batch;
    this.#index = batch.count - 1;
  }

  get answer(): Part {
    return this.#session.answers(this.#batch)[this.#index];
  }
}

/** Own and enumerable, so that a copy of the object has them too. */
const PAYLOAD_GETTERS: PropertyDescriptorMap = {
  payload: {
    enumerable: true,
    get(this: Promised) {
      return this.answer.bytes;
    },
  },
  bitCount: {
    enumerable: true,
    get(this: Promised) {
      return this.answer.bitCount;
    },
  },
};

class PromisedLink extends Promised implements CodedLink {
  declare readonly payload: Uint8Array;
  declare readonly bitCount: number;
  readonly state = 0;
  readonly base = 0;

  constructor(session: Session, batch: Batch) {
    super(session, batch);
    Object.defineProperty(this, 'payload', PAYLOAD_GETTERS.payload);
    Object.defineProperty(this, 'bitCount', PAYLOAD_GETTERS.bitCount);
  }
}

class PromisedMatrix extends Promised implements Matrix {
  #data: Float64Array | undefined;

  constructor(
    session: Session,
    batch: Batch,
    readonly rows: number,
    readonly cols: number,
  ) {
    super(session, batch);
  }

  get data(): Float64Array {
    this.#data ??= doublesOf(this.answer.bytes);
    return this.#data;
  }
}

/** A format has few values in a run, and a sweep moves on from its old ones. */
const MAX_TARGETS = 64;

let lastTag = 0;

/** A plug-in's coding as an entry of the table of codings. Its instances live in the host, each under a tag. */
export function codingOf(session: Session, plugin: PluginFile, name: string): Coding {
  const targets = new Map<string, Target>();

  /** Links of one format share a target, and so a batch. */
  function targetOf(op: 'encode' | 'decode', { subbands, rows, antennas, options }: LinkFormat): Target {
    const format = { subbands, rows, antennas };
    const call = JSON.stringify({ op, file: plugin.file, name, rows: subbands * rows, format, options } satisfies Call);
    if (targets.size > MAX_TARGETS) targets.clear();
    const subject = `The ${op}r of the coding "${name}" of the plug-in ${plugin.name}`;
    const fault = op === 'decode' ? ({ bytes }: Part) => faultOfEntries(doublesOf(bytes), antennas) : undefined;
    const target = targets.get(call) ?? { plugin, subject, call, fault };
    targets.set(call, target);
    return target;
  }

  function newTag(): number {
    lastTag = (lastTag + 1) % FAILURE;
    return lastTag;
  }

  return {
    encoder(format) {
      const [target, tag] = [targetOf('encode', format), newTag()];
      return session.owner(tag, {
        encode: (rows) => new PromisedLink(session, session.queue(target, tag, bytesOf(rows.data))),
      });
    },
    decoder(format) {
      const [target, tag] = [targetOf('decode', format), newTag()];
      const [rows, cols] = [format.subbands * format.rows, format.antennas];
      return session.owner(tag, {
        decode: ({ payload, bitCount }) =>
          new PromisedMatrix(session, session.queue(target, tag, payload, bitCount), rows, cols),
      });
    },
  };
}
