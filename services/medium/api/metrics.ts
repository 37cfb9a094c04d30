import type { FastifyInstance } from 'fastify';
import { Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { z } from 'zod';
import type { LinkName, Traffic } from '../../../shared/files/result/types.js';
import type { Medium } from '../medium.js';
import { addRoute } from './route.js';
import { NODES, RUN_SUMMARY } from './shapes.js';

const TRAFFIC_COUNTERS: Record<keyof Traffic, { name: string; help: string }> = {
  messages: { name: 'ecsi_messages_total', help: 'Messages sent, dropped ones included.' },
  dropped: { name: 'ecsi_dropped_messages_total', help: 'Messages that did not arrive.' },
  payloadBits: { name: 'ecsi_payload_bits_total', help: 'Bits that a real network would carry.' },
  wireBytes: { name: 'ecsi_wire_bytes_total', help: 'Bytes of the protobuf envelopes.' },
};

/** Plain sums that are read at each scrape, because a labelled counter costs too much to raise for every message. */
function countTraffic(medium: Medium, registers: Registry[]): void {
  const none = (): Traffic => ({ messages: 0, dropped: 0, payloadBits: 0, wireBytes: 0 });
  const totals: Record<LinkName, Traffic> = { uplink: none(), downlink: none(), backhaul: none() };
  medium.on('message', (_, { link, dropped, payloadBits, wireBytes }) => {
    if (link === 'control') return;
    const total = totals[link];
    total.messages++;
    total.dropped += Number(dropped);
    total.payloadBits += payloadBits;
    total.wireBytes += wireBytes;
  });
  for (const [field, naming] of Object.entries(TRAFFIC_COUNTERS)) {
    new Counter({
      ...naming,
      labelNames: ['link'],
      registers,
      collect() {
        this.reset();
        for (const [link, total] of Object.entries(totals)) this.inc({ link }, total[field as keyof Traffic]);
      },
    });
  }
}

function countStates(medium: Medium, registers: Registry[]): void {
  const tally = (name: string, help: string, label: string, values: string[], present: () => string[]): Gauge =>
    new Gauge({
      name,
      help,
      labelNames: [label],
      registers,
      collect() {
        for (const value of values) this.set({ [label]: value }, 0);
        for (const value of present()) this.inc({ [label]: value });
      },
    });
  tally('ecsi_nodes', 'Attached nodes.', 'role', NODES.element.shape.role.options, () =>
    medium.nodes().map(({ role }) => role),
  );
  tally('ecsi_runs', 'Listed runs.', 'state', RUN_SUMMARY.shape.state.options, () =>
    medium.runs().map(({ state }) => state),
  );
}

function countRounds(medium: Medium, registers: Registry[]): void {
  const rounds = new Counter({ name: 'ecsi_rounds_total', help: 'Rounds scored.', registers });
  const sumRate = new Gauge({ name: 'ecsi_sum_rate', help: 'Sum rate of the newest round, in bit/s/Hz.', registers });
  const events = new Counter({ name: 'ecsi_events_total', help: 'Events of runs.', labelNames: ['type'], registers });
  medium.on('round', (_, round) => {
    rounds.inc();
    sumRate.set(round.sumRate);
  });
  medium.on('event', (_, { type }) => events.inc({ type }));
}

export function addMetricsRoute(app: FastifyInstance, medium: Medium): void {
  const registry = new Registry();
  for (const count of [countStates, countRounds, countTraffic]) count(medium, [registry]);
  let processWatched = false;
  addRoute(app, 'GET /metrics', {
    name: 'getMetrics',
    summary: 'Prometheus metrics',
    answer: z.string(),
    contentType: registry.contentType,
    handle: () => {
      // These sample the event loop all the time, so a medium that nobody scrapes does without them.
      if (!processWatched) collectDefaultMetrics({ register: registry });
      processWatched = true;
      return registry.metrics();
    },
  });
}
