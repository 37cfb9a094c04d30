import type { CapturedMessage } from '../../../shared/files/capture/reader.js';
import type { LinkName, Overhead, Traffic } from '../../../shared/files/result/types.js';
import type { BodyType } from '../../../shared/network/protocol/messages.js';
import { alignColumns } from '../../../shared/text-table.js';

const LINKS: readonly LinkName[] = ['uplink', 'downlink', 'backhaul'];

function noTraffic(): Traffic {
  return { messages: 0, payloadBits: 0, wireBytes: 0, dropped: 0 };
}

function cells(name: string, { messages, dropped, payloadBits, wireBytes }: Traffic): string[] {
  return [name, ...[messages, dropped, payloadBits, wireBytes].map((count) => count.toLocaleString('en-US'))];
}

/** Over a whole capture, `byLink` is the `overhead` of the run's result. Control messages count as none. */
export class Totals {
  readonly byLink: Overhead = { uplink: noTraffic(), downlink: noTraffic(), backhaul: noTraffic() };
  readonly byType: Record<LinkName, Partial<Record<BodyType, Traffic>>> = { uplink: {}, downlink: {}, backhaul: {} };

  add({ link, message, payloadBits, wireBytes, dropped }: CapturedMessage): void {
    if (link === 'control') return;
    const ofType = this.byType[link][message.body.type] ?? noTraffic();
    this.byType[link][message.body.type] = ofType;
    for (const traffic of [this.byLink[link], ofType]) {
      traffic.messages++;
      traffic.payloadBits += payloadBits;
      traffic.wireBytes += wireBytes;
      if (dropped) traffic.dropped++;
    }
  }

  table(title: string): string[] {
    const rows = LINKS.flatMap((link) => [
      cells(link, this.byLink[link]),
      ...Object.entries(this.byType[link]).map(([type, traffic]) => cells(`  ${type}`, traffic)),
    ]);
    return alignColumns([[title, 'Messages', 'Dropped', 'Payload bits', 'Wire bytes'], ...rows], 1);
  }
}
