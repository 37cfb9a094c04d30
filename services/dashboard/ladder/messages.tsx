import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { ACQUISITION, type BodyType } from '../../../shared/network/protocol/messages.js';
import type { MessageHead, MessageList, Overview, RunSummary } from '../../medium/api/shapes.js';
import { get } from '../data/client.js';
import { go, linkOf, usePlace } from '../data/place.js';
import { useAction } from '../data/use-action.js';
import { useLoaded } from '../data/use-loaded.js';
import { roundName, whole } from '../format.js';
import { MessagePanel } from '../message/message.js';
import { LINK_COLORS } from '../palette.js';
import type { RoundChoice } from '../run/rounds.js';
import { Pager, Select } from '../ui/controls.js';
import { Failure, Notice, Panel } from '../ui/panel.js';
import { Ladder } from './ladder.js';
import { type Filter, knownNode, ladderLanes, ladderRows, nodeNames, type Row } from './rows.js';
import { seekRound } from './seek.js';

const LINKS = ['downlink', 'uplink', 'backhaul', 'control'] as const;
const FIRST_FILTER: Filter = { links: new Set(LINKS.filter((link) => link !== 'control')) };
/** On offer in every round, beside the types that the round has. */
const USUAL_TYPES: readonly BodyType[] = ['report', 'forward', 'iteration', 'precoderUpdate', 'resync'];
const REST_WHILE_RUNNING_MS = 700;

interface Props extends RoundChoice {
  run: RunSummary;
  overview: Overview;
}

/** While a run goes on, its newest whole round. Of an ended one, the medium picks the last with reports. */
function listPath({ id, state, round }: RunSummary, chosenRound: number | undefined): string {
  const newest = state === 'running' ? Math.max(round - 1, ACQUISITION) : state === 'paused' ? round : undefined;
  const wanted = chosenRound ?? newest;
  return `runs/${id}/messages${wanted === undefined ? '' : `?round=${wanted}`}`;
}

function Empty({ list: { sent, round }, run }: { list: MessageList; run: RunSummary }): JSX.Element {
  if (run.state === 'paused' && run.round === ACQUISITION && sent.every(({ link }) => link === 'control')) {
    return <Notice title="The run is held at its start">Press Step for acquisition and round 0, or Resume.</Notice>;
  }
  if (sent.length > 0)
    return (
      <Notice title="No message of this round passes the filter">The arrows go to the nearest round with one.</Notice>
    );
  if (run.state !== 'done' && round >= run.round) return <Notice title="No messages yet" />;
  return (
    <Notice title="The messages of this round are not at hand">
      The medium keeps the first and the newest rounds in memory.{' '}
      {run.finishedAt
        ? 'This one is not in the capture either.'
        : 'It reads the others from the capture once the run has ended.'}
    </Notice>
  );
}

function nameOf({ round, index }: MessageHead): string {
  return `${round}.${index}`;
}

/** The message of the address, or the like of the one picked in another round, or else the first report. */
function selectedRow(rows: readonly Row[], named: string | undefined, picked: Row | undefined): Row | undefined {
  const alike = ({ from, to, type }: MessageHead): boolean =>
    from === picked?.message.from && to === picked.message.to && type === picked.message.type;
  const ofNamed = rows.filter(({ message }) => nameOf(message) === named);
  return (
    ofNamed.find(({ key }) => key === picked?.key) ??
    ofNamed.at(0) ??
    rows.find(({ message }) => alike(message)) ??
    rows.find(({ message }) => message.type === 'report') ??
    rows[0]
  );
}

/** The ladder of one round, and beside it the selected message. */
export function Messages({ run, overview, chosenRound, onRound }: Props): JSX.Element {
  const { scenario, serving = [] } = overview;
  const place = usePlace();
  const node = knownNode(scenario, place.node);
  const [kinds, setKinds] = useState(FIRST_FILTER);
  const [picked, setPicked] = useState<Row>();
  const seeking = useAction();
  const path = listPath(run, chosenRound);
  // A round gains arrivals until the next one has started.
  const settled = chosenRound !== undefined && chosenRound < run.round;
  const { value: list, error } = useLoaded(
    `${path} ${run.state} ${settled || run.round}`,
    () => get<MessageList>(path),
    run.state === 'running' && chosenRound === undefined ? REST_WHILE_RUNNING_MS : 0,
  );
  const filter = useMemo(() => ({ ...kinds, node }), [kinds, node]);
  const rows = useMemo(() => (list ? ladderRows(list, filter) : []), [list, filter]);
  const lanes = useMemo(() => ladderLanes(scenario, filter), [filter]);
  const types = useMemo(() => new Set([...(list?.sent ?? []).map(({ type }) => type), ...USUAL_TYPES]), [list]);
  const nodeOptions = useMemo(
    () => [[undefined, 'All nodes'] as const, ...nodeNames(scenario).map((name) => [name, name] as const)],
    [],
  );
  const selected = selectedRow(rows, place.message, picked);
  const round = list?.round ?? ACQUISITION;

  // A link or the timeline can lead to a message that the filter hides.
  useEffect(() => {
    const named = list && [...list.sent, ...list.arrived].find((message) => nameOf(message) === place.message);
    if (named && (!selected || nameOf(selected.message) !== place.message))
      setKinds({ links: new Set([...kinds.links, named.link]) });
  }, [list?.round, place.message]);

  const select = (row: Row): void => {
    const { from, type } = row.message;
    const ue = type === 'report' ? Number(from.slice(2)) : undefined;
    const link = ue === undefined || ue === linkOf(place)?.ue ? place.link : String(ue);
    setPicked(row);
    go({ run: run.id, round, message: nameOf(row.message), link, report: ue === undefined ? place.report : undefined });
  };
  const seek = (direction: 1 | -1, possible: boolean): (() => void) | undefined =>
    seeking.when(possible, async () =>
      onRound(await seekRound(run, round, direction, { node, type: kinds.type, dropped: kinds.dropped })),
    );
  const toggle = (link: MessageHead['link']): void =>
    setKinds({ ...kinds, links: new Set(LINKS.filter((other) => kinds.links.has(other) !== (other === link))) });
  const typeOptions = [...new Set([...types, kinds.type])].filter(Boolean).sort();
  const tools = (
    <>
      <Pager
        what="round"
        text={roundName(round)}
        earlier={seek(-1, round > ACQUISITION)}
        later={seek(1, round < run.round)}
      />
      <Select label="Node" options={nodeOptions} value={node} onChange={(name) => go({ run: run.id, node: name })} />
      <Select
        label="Type"
        options={[[undefined, 'All types'], ...typeOptions.map((type) => [type, String(type)] as const)]}
        value={kinds.type}
        onChange={(type) => setKinds({ ...kinds, type, links: type ? new Set(LINKS) : FIRST_FILTER.links })}
      />
    </>
  );
  return (
    <>
      <Panel title="Ladder" name="ladder" tools={tools}>
        <Failure text={error ?? seeking.error} />
        {rows.length > 0 ? (
          <Ladder {...{ rows, lanes, selected }} picked={picked !== undefined} onSelect={select} />
        ) : list ? (
          <Empty {...{ list, run }} />
        ) : (
          <Notice title="Loading…" />
        )}
        <div class="legend">
          {LINKS.map((link) => (
            <label key={link}>
              <input
                type="checkbox"
                style={{ accentColor: LINK_COLORS[link] }}
                checked={kinds.links.has(link)}
                onChange={() => toggle(link)}
              />
              {link}
            </label>
          ))}
          <label>
            <input
              type="checkbox"
              checked={!!kinds.dropped}
              onChange={() => setKinds({ ...kinds, dropped: !kinds.dropped })}
            />
            only dropped
          </label>
          {list && list.omitted > 0 && <span>{whole(list.omitted)} more are in the capture only</span>}
        </div>
      </Panel>
      <MessagePanel runId={run.id} head={selected?.message} {...{ scenario, serving }} />
    </>
  );
}
