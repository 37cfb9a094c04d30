import type { CsiSolution } from '../../shared/coordination/csi-cell.js';
import { cellPrecoding } from '../../shared/coordination/design.js';
import { EffectiveStore } from '../../shared/coordination/effective-store.js';
import type { Precoding } from '../../shared/protocol/messages.js';
import type { Station } from './station.js';

/** The precoders that a BS makes itself. A new result of Algorithm 1 is sent once before ECSI builds on it. */
export class CellPrecoder {
  readonly store: EffectiveStore;
  private fresh: Precoding | undefined;
  private current: Precoding | undefined;

  constructor(private readonly station: Station) {
    this.store = new EffectiveStore(station.id, station.settings, station.members);
  }

  adopt({ precoding, links }: CsiSolution): void {
    this.fresh = precoding;
    if (this.station.settings.ecsi) this.store.seed(links);
  }

  next(): Precoding | undefined {
    if (this.fresh) this.current = this.fresh;
    else if (this.store.changed)
      this.current = cellPrecoding(this.station.id, this.store.read(), this.station.settings);
    this.fresh = undefined;
    return this.current;
  }
}
