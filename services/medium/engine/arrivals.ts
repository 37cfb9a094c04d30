import type { Matrix } from '../../../shared/numeric/linalg/index.js';
import type { ChannelSample } from '../../../shared/radio/channel/types.js';
import { arrivalsAtUes, type Receivers, type SentStreams } from '../../../shared/radio/precoding/index.js';

/** One array for the arrivals of each group of UEs in turn. A large network would otherwise discard gigabytes. */
export class Arrivals {
  private room: Matrix | undefined;
  private latest: Matrix | undefined;

  constructor(private readonly receivers: Receivers) {}

  /** What the function returns holds until the next `of`. Called after that, it computes the same arrivals again. */
  of(channel: ChannelSample, sent: readonly (SentStreams | undefined)[]): () => Matrix {
    this.latest = undefined;
    const first = arrivalsAtUes(channel, sent, this.receivers, this.room);
    this.room ??= first;
    this.latest = first;
    let again: Matrix | undefined;
    return () => {
      if (this.latest === first) return first;
      again ??= arrivalsAtUes(channel, sent, this.receivers);
      return again;
    };
  }
}
