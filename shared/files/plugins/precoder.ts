import { POWER_TOLERANCE } from '../../network/protocol/validate/fields.js';
import { stackRows, zeros } from '../../numeric/linalg/index.js';
import type { Design } from '../../radio/precoding/design.js';
import { bytesOf, type Call, doublesOf, type Part } from './frames.js';
import { energyOf, faultOfEntries } from './numbers.js';
import type { Session } from './session.js';
import type { PluginFile } from './types.js';

/** A plug-in's precoder as an entry of the table of designs. A BS without streams of its own does not call it. */
export function designOf(session: Session, plugin: PluginFile, name: string): Design {
  const subject = `The precoder "${name}" of the plug-in ${plugin.name}`;
  return {
    cell(known, antennas, powerW, options) {
      const streams: number[] = [];
      let ownStreams = 0;
      known.forEach(({ channels, own, weights }, ue) => {
        for (let s = 0; s < channels.rows; s++) streams.push(ue, own ? 1 : 0, weights?.[s] ?? 1);
        if (own) ownStreams += channels.rows;
      });
      if (ownStreams === 0) return zeros(0, antennas);

      function fault({ bytes }: Part): string | undefined {
        const entries = doublesOf(bytes);
        const sentW = energyOf(entries);
        if (sentW <= powerW * (1 + POWER_TOLERANCE)) return undefined;
        const [sent, limit] = [sentW, powerW].map((watts) => Number(watts.toPrecision(8)));
        return faultOfEntries(entries, antennas) ?? `returned a power Σ‖w‖² of ${sent} W, but the limit is ${limit} W.`;
      }

      const call: Call = { op: 'precode', file: plugin.file, name, antennas, powerW, options };
      const stack = stackRows(
        known.map(({ channels }) => channels),
        antennas,
      );
      const parts = [bytesOf(stack.data), bytesOf(new Float64Array(streams))];
      const { bytes } = session.call({ plugin, subject, call: JSON.stringify(call), fault }, parts);
      return { rows: ownStreams, cols: antennas, data: doublesOf(bytes) };
    },
  };
}
