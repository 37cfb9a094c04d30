// A growing result as a series of small steps: for a journal on disk, and for another thread.
import type { RoundResult, RunEvent, RunResult } from './types.js';

export interface ResultDelta {
  /** The members that have changed. Null stands for one that is gone. */
  members: Record<string, unknown>;
  /** Each goes to the place of its number. */
  rounds: RoundResult[];
  /** These follow the earlier ones. */
  events: RunEvent[];
}

/** Returns a function that gives what is new in a result since its last call, if anything is. */
export function resultDiffer(): (result: RunResult) => ResultDelta | undefined {
  let told = { members: new Map<string, string | undefined>(), rounds: 0, events: 0 };
  return ({ rounds, events, ...rest }) => {
    const members: Record<string, unknown> = rest;
    const texts = new Map(Object.entries(members).map(([name, value]) => [name, JSON.stringify(value)]));
    const names = [...new Set([...texts.keys(), ...told.members.keys()])];
    const changed = names.filter((name) => texts.get(name) !== told.members.get(name));
    if (changed.length === 0 && rounds.length === told.rounds && events.length === told.events) return undefined;
    const delta = {
      members: Object.fromEntries(changed.map((name) => [name, members[name] ?? null])),
      // A round's reports add to it after it has been scored.
      rounds: rounds.slice(Math.max(0, told.rounds - 1)),
      events: events.slice(told.events),
    };
    told = { members: texts, rounds: rounds.length, events: events.length };
    return delta;
  };
}

/** It takes over the lists of `earlier`, and lets them grow. */
export function withDelta(earlier: RunResult | undefined, delta: ResultDelta): RunResult {
  const { rounds = [], events = [] } = earlier ?? {};
  for (const round of delta.rounds) rounds[round.round] = round;
  for (const event of delta.events) events.push(event);
  const members = Object.entries({ ...earlier, ...delta.members }).filter(([, value]) => value !== null);
  return { ...Object.fromEntries(members), rounds, events } as RunResult;
}
