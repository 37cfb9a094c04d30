import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { go, usePlace } from '../data/place.js';
import { conditionsIn, linkName, peersOf } from '../faults/conditions.js';
import { LinkForm, NodeSwitch, type Steerable } from '../faults/controls.js';
import { knownNode } from '../ladder/rows.js';
import { GREY, INK, LINK_COLORS } from '../palette.js';
import { type Picture, PlotFrame } from '../plot/frame.js';
import type { Key } from '../plot/legend.js';
import { Button, Select } from '../ui/controls.js';
import { Notice, Panel } from '../ui/panel.js';
import type { Size } from '../ui/use-size.js';
import { drawMap, drawnLinks } from './drawing.js';
import type { View } from './geometry.js';
import { type Network, networkOf, type Source } from './network.js';

interface CardProps {
  network: Network;
  chosen: string;
  steerable: Steerable | undefined;
  onChoose(name: string | undefined): void;
}

/** What was clicked on, with the changes that a run under way can make to it. */
function Card({ network, chosen, steerable, onChoose }: CardProps): JSX.Element {
  const isLink = chosen === 'uplink' || chosen.includes(' ');
  const links = peersOf(network.scenario, chosen).map((peer) => [linkName(chosen, peer), `to ${peer}`] as const);
  return (
    <fieldset class="card chosen-card" aria-label="Chosen on the map">
      <div class="buttons">
        <p>{network.about(chosen)}</p>
        <Button label="Close" icon="close" bare onClick={() => onChoose(undefined)} />
      </div>
      {steerable && isLink && <LinkForm key={chosen} link={chosen} {...steerable} />}
      {steerable && !isLink && (
        <div class="row">
          {chosen.startsWith('ue') && <Button label="Uplink…" onClick={() => onChoose('uplink')} />}
          {links.length > 0 && (
            <Select label="Backhaul link" options={[[chosen, 'Link…'], ...links]} value={chosen} onChange={onChoose} />
          )}
          <NodeSwitch key={chosen} node={chosen} {...steerable} />
        </div>
      )}
    </fieldset>
  );
}

function keysOf({ rates, absent, layoutFor }: Network, links: readonly string[]): Key[] {
  const indoors = layoutFor(1).ueIndoor?.includes(true);
  const keys: (Key | false | undefined)[] = [
    { label: 'BS', style: { color: INK }, shape: 'bars' },
    { label: indoors ? 'Outdoor UE' : 'UE', style: { color: GREY }, shape: 'points' },
    indoors && { label: 'Indoor UE', style: { color: GREY }, shape: 'diamonds' },
    links.length > 0 && { label: 'Backhaul', style: { color: LINK_COLORS.backhaul } },
    rates.length > 0 && {
      label: `0 to ${Math.max(...rates).toFixed(1)} bit/s/Hz`,
      style: { color: INK },
      shape: 'scale',
    },
    absent.size > 0 && { label: 'Out of service', style: { color: 'var(--bad)' }, shape: 'cross' },
  ];
  return keys.filter((key) => !!key);
}

export function MapPanel({ steerable, ...source }: Source & { steerable: Steerable | undefined }): JSX.Element {
  const { run, overview, round } = source;
  const { scenario, layout, serving } = overview;
  const node = knownNode(scenario, usePlace().node);
  // A node filters the ladder too, so the address holds it. A link is chosen only until another node is.
  const [link, setLink] = useState<{ name: string; node: string | undefined }>();
  const [zoom, setZoom] = useState<View>();
  const chosen = link && link.node === node ? link.name : node;
  const onChoose = (name: string | undefined): void => {
    const next = name === chosen ? undefined : name;
    const isLink = next === 'uplink' || next?.includes(' ');
    setLink(next && isLink ? { name: next, node } : undefined);
    if (!isLink) go({ run: run.id, node: next });
  };
  // At the newest round of a run under way, a change shows as soon as it is made.
  const shownRound = (round?.round ?? -1) + Number(!run.finishedAt && (round?.round ?? -1) === run.round);
  // A large network is drawn again only when it has changed.
  const { network, keys, draw } = useMemo(() => {
    const conditions = conditionsIn(scenario, shownRound);
    const network = networkOf(source, conditions);
    const links = drawnLinks(network, conditions, chosen);
    let held: { size: Size; picture: Picture } | undefined;
    const draw = (size: Size): Picture => {
      if (held?.size !== size)
        held = {
          size,
          picture: drawMap({ network, conditions, links, chosen, onChoose, zoom, onZoom: setZoom }, size),
        };
      return held.picture;
    };
    return { network, keys: keysOf(network, links), draw };
  }, [overview, round, shownRound, String(run.missing), source.nodes.length, chosen, node, zoom]);

  const needed = scenario.bs.count + scenario.ue.count + Number(scenario.architecture === 'centralized');
  const { size: lacking } = network.absent;
  const tools = <span class={lacking > 0 ? 'lost' : undefined}>{`${needed - lacking} of ${needed} nodes`}</span>;
  const notes = [
    scenario.scheme.endsWith('-jt') && 'Joint transmission',
    !layout && 'Schematic: the file has no positions',
    steerable && 'Click a node or a link to change it',
  ].filter(Boolean);
  return (
    <Panel title="Network" name="map" tools={tools}>
      {notes.length > 0 && <p class="note">{notes.join(' · ')}</p>}
      {serving ? (
        <PlotFrame draw={draw} keys={keys} table={network.table} onReset={zoom && (() => setZoom(undefined))} />
      ) : (
        <Notice title="Drawing the channel…" />
      )}
      {chosen && <Card {...{ network, chosen, steerable, onChoose }} />}
    </Panel>
  );
}
