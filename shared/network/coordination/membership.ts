import type { Bodies } from '../protocol/messages.js';
import type { RunSettings } from '../protocol/settings.js';

/** Who takes part in the run at present, as the medium last announced it. */
export class Membership {
  generation = 0;
  hasCentralUnit = true;
  /** The BSs that are present, ascending. */
  stations: number[];
  private absentUes = new Set<number>();

  constructor(private readonly settings: RunSettings) {
    this.stations = Array.from({ length: settings.bsCount }, (_, bs) => bs);
  }

  update({ generation, absent }: Bodies['presence']): void {
    const idsOf = (role: string): Set<number> =>
      new Set(absent.filter((node) => node.role === role).map(({ id }) => id));
    const absentBs = idsOf('bs');
    this.generation = generation;
    this.hasCentralUnit = idsOf('central-unit').size === 0;
    this.stations = Array.from({ length: this.settings.bsCount }, (_, bs) => bs).filter((bs) => !absentBs.has(bs));
    this.absentUes = idsOf('ue');
    for (const [ue, bs] of this.settings.serving.entries()) if (absentBs.has(bs)) this.absentUes.add(ue);
  }

  /** Both the UE and its BS are present. */
  isServed(ue: number): boolean {
    return !this.absentUes.has(ue);
  }
}
