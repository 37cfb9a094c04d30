import type { PreparedScenario, Scenario } from '../../files/scenario/schema/types.js';
import { normSquared, rowBlock } from '../../numeric/linalg/index.js';
import { distanceM, drawLayout } from './layout.js';
import { drawOneRing } from './one-ring.js';
import type { Channel, ChannelFile, ChannelSample } from './types.js';

/** `ue.serving` or, without it, the BS with the highest merit for each UE. The lower id wins a tie. */
function chooseServing({ bs, ue }: Scenario, merit: (bs: number, ue: number) => number): number[] {
  if (ue.serving) return [...ue.serving];
  return Array.from({ length: ue.count }, (_, k) => {
    const merits = Array.from({ length: bs.count }, (_, b) => merit(b, k));
    return merits.indexOf(Math.max(...merits));
  });
}

/** Several parts of a round ask for the same instant. */
function rememberLast(sample: (instant: number) => ChannelSample): (instant: number) => ChannelSample {
  let last: { instant: number; channels: ChannelSample } | undefined;
  return (instant) => {
    if (last?.instant !== instant) last = { instant, channels: sample(instant) };
    return last.channels;
  };
}

function fileChannel(scenario: Scenario, file: ChannelFile): Channel {
  const sample = rememberLast((time) => file.sample(scenario.drop, time));
  const acquisition = file.acquisitionSample?.(scenario.drop);
  const antennas = file.ueAntennas;
  const { positionsM: bs } = scenario.bs;
  const { positionsM: ue } = scenario.ue;
  return {
    serving: chooseServing(scenario, (b, k) => normSquared(rowBlock(sample(0)[b], k * antennas, antennas))),
    ...(bs && ue && { layout: { bs, ue } }),
    at: (_timeNs, round) =>
      round < 0 && acquisition ? acquisition : sample(file.times === undefined ? 0 : Math.max(round, 0)),
  };
}

function oneRingChannel(scenario: Scenario): Channel {
  const layout = drawLayout(scenario);
  const sample = rememberLast(drawOneRing(scenario, layout));
  return {
    serving: chooseServing(scenario, (b, k) => -distanceM(layout.bs[b], layout.ue[k])),
    layout,
    at: (timeNs) => sample(scenario.ue.speedKmh > 0 ? timeNs / 1e9 : 0),
  };
}

/** The true channel of the scenario's drop: from its channel file if it has one, or else from the one-ring model. */
export function createChannel({ scenario, channelFile }: PreparedScenario): Channel {
  return channelFile ? fileChannel(scenario, channelFile) : oneRingChannel(scenario);
}
