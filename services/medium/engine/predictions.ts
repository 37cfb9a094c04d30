import type { Bodies, Precoding } from '../../../shared/network/protocol/messages.js';
import { distanceSquared, type Matrix, normSquared } from '../../../shared/numeric/linalg/index.js';

type Prediction = Bodies['prediction'];

/** A prediction for a round this far back is no longer on its way to a BS. */
const KEPT_ROUNDS = 64;

/** The channels that the nodes have predicted, and which of them are behind the precoders on the air. */
export class Predictions {
  /** By BS, and by the round that they are for. */
  private readonly made: Map<number, Prediction>[] = [];
  private onAir: (Prediction | undefined)[] = [];

  take(prediction: Prediction): void {
    this.made[prediction.bs] ??= new Map();
    this.made[prediction.bs].set(prediction.round, prediction);
  }

  /** Call it once a round. */
  use(sent: readonly (Precoding | undefined)[], round: number): void {
    if (this.made.length === 0) return;
    this.onAir = sent.map((precoding, bs) => {
      const [made, target] = [this.made[bs], precoding?.targetRound];
      for (const key of made?.keys() ?? []) {
        if (key !== target && key < round - (target === round ? 0 : KEPT_ROUNDS)) made.delete(key);
      }
      return target === undefined ? undefined : made?.get(target);
    });
  }

  /** Of the present round. */
  of(ue: number): (bs: number) => Matrix | undefined {
    const { onAir } = this;
    return (bs) => onAir[bs]?.channels[onAir[bs].ues.indexOf(ue)];
  }

  /** See `RoundResult.predictionErrorDb`. */
  errorDb(truth: (bs: number, ue: number) => Matrix): number | undefined {
    let [error, energy] = [0, 0];
    for (const { bs, ues, channels } of this.onAir.filter((prediction) => prediction !== undefined)) {
      for (const [i, ue] of ues.entries()) {
        const channel = truth(bs, ue);
        error += distanceSquared(channels[i], channel);
        energy += normSquared(channel);
      }
    }
    return energy > 0 ? 10 * Math.log10(Math.max(error / energy, Number.EPSILON ** 2)) : undefined;
  }
}
