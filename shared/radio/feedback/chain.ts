// Codings with state. Each state has a name that is never used for another, and a report names the state that it builds
// on. So whatever is lost, a receiver either makes the very state that the UE made, or refuses the report.

/** The name of the state before any report. */
export const EMPTY = 0;

/** The UE can go back this many reports. A receiver that is further behind starts again from the empty state. */
const HISTORY = 128;

/** The UE's recent states, and the one that its next report builds on. */
export class Chain<State> {
  base = EMPTY;

  private readonly states = new Map<number, State>();
  private newest = EMPTY;
  /** Refusals of reports up to this one have been dealt with. */
  private settled = EMPTY;

  /** Undefined for the empty state. */
  get state(): State | undefined {
    return this.states.get(this.base);
  }

  extend(name: number, state: State): void {
    const { states } = this;
    states.set(name, state);
    if (states.size > HISTORY) states.delete(states.keys().next().value ?? EMPTY);
    if (this.newest === EMPTY) this.settled = name - 1;
    this.base = this.newest = name;
  }

  resync(held: number, rejected: number): void {
    if (rejected <= this.settled) return;
    this.base = this.states.has(held) ? held : EMPTY;
    this.settled = this.newest;
  }
}
