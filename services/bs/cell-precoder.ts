import type { CsiSolution } from '../../shared/network/coordination/csi-cell.js';
import { LinkStore } from '../../shared/network/coordination/link-store.js';
import type { BodyOf, Precoding, Report } from '../../shared/network/protocol/messages.js';
import { schemeOf } from '../../shared/network/schemes/index.js';
import type { Station } from './station.js';

/**
 * The precoders that a BS makes itself. A new result of Algorithm 1 is sent until the BS's own UEs have measured it.
 * ECSI that was already on its way would bring back the precoders before it, in which a returning UE had no stream.
 */
export class CellPrecoder {
  private readonly store: LinkStore;
  private fresh: CsiSolution | undefined;
  private current: Precoding | undefined;
  private ecsiFromRound = 0;

  constructor(private readonly station: Station) {
    this.store = new LinkStore(station.id, station.setup, station.members);
  }

  adopt(solution: CsiSolution): void {
    this.fresh = solution;
  }

  /** Takes an ECSI report, and returns a request if it does not fit the sum held. */
  absorb(report: Report): BodyOf<'resync'> | undefined {
    const { id, setup } = this.station;
    const outdated = report.round < this.ecsiFromRound && setup.serving[report.ue] === id;
    return outdated ? undefined : this.store.absorb(report);
  }

  prune(): void {
    this.store.prune();
  }

  next(round: number): Precoding | undefined {
    const { id, setup } = this.station;
    if (this.fresh) {
      this.current = this.fresh.precoding;
      this.ecsiFromRound = round;
      if (setup.ecsi) this.store.seed(this.fresh.links);
      this.fresh = undefined;
    } else {
      const decision = schemeOf(setup).cell({ bs: id, store: this.store, previous: this.current, round }, setup);
      if (decision?.prediction) this.station.send(undefined, { type: 'prediction', ...decision.prediction });
      this.current = decision?.precoding ?? this.current;
    }
    return this.current;
  }
}
