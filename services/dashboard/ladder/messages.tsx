import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { ACQUISITION } from '../../../shared/network/protocol/messages.js';

import type { MessageHead, MessageList, Overview, RunSummary } from '../../medium/api/shapes.js';
import { get } from '../data/client.js';
import { useLoaded } from '../data/use-loaded.js';
import { roundName, whole } from '../format.js';
import { MessagePanel } from '../message/message.js';
import { LINK_COLORS } from '../palette.js';
import { Failure, Notice, Panel } from '../ui/panel.js';
import { Ladder } from './ladder.js';
import { type Filter, ladderLanes, ladderRows, nodeNames, type Row } from './rows.js';

const LINKS = ['downlink', 'uplink', 'backhaul', 'control'] as const;
const REST_WHILE_RUNNING_MS = 700;

interface Props {
  run: RunSummary;
  overview: Overview;
  chosenRound: number | undefined;
  chosenNode: string | undefined;
  onRound(round: number): void;
  onNode(name: string | undefined): void;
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
  if (sent.length > 0) return <Notice title="No message of this round passes the filter" />;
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

/** The row that was picked, or its like in another round, or else the first report. */
function selectedRow(rows: readonly Row[], picked: Row | undefined): Row | undefined {
  const alike = ({ from, to, type }: MessageHead): boolean =>
    from === picked?.message.from && to === picked.message.to && type === picked.message.type;
  return (
    rows.find(({ key }) => key === picked?.key) ??
    rows.find(({ message }) => alike(message)) ??
    rows.find(({ message }) => message.type === 'report') ??
    rows[0]
  );
}

/** The ladder of one round, and beside it the selected message. */
export function Messages({ run, overview, chosenRound, chosenNode, onRound, onNode }: Props): JSX.Element {
  const [links, setLinks] = useState<Filter['links']>(new Set(LINKS.filter((link) => link !== 'control')));
  const [picked, setPicked] = useState<Row>();
  const path = listPath(run, chosenRound);
  const following = run.state === 'running' && chosenRound === undefined;
  // A round gains arrivals until the next one has started.
  const settled = chosenRound !== undefined && chosenRound < run.round;
  const { value: list, error } = useLoaded(
    `${path} ${run.state} ${settled || run.round}`,
    () => get<MessageList>(path),
    following ? REST_WHILE_RUNNING_MS : 0,
  );
  const rows = useMemo(() => (list ? ladderRows(list, { links, node: chosenNode }) : []), [list, links, chosenNode]);
  const lanes = useMemo(() => ladderLanes(overview.scenario, { links, node: chosenNode }), [links, chosenNode]);
  const nodeOptions = useMemo(() => nodeNames(overview.scenario).map((name) => <option key={name}>{name}</option>), []);
  const selected = selectedRow(rows, picked);
  const round = list?.round ?? ACQUISITION;

  const select = (row: Row): void => {
    setPicked(row);
    if (following) onRound(round);
  };
  const toggle = (link: MessageHead['link']): void =>
    setLinks(new Set(LINKS.filter((other) => links.has(other) !== (other === link))));
  const tools = (
    <>
      <div class="pager">
        <button
          type="button"
          aria-label="Earlier round"
          disabled={round <= ACQUISITION}
          onClick={() => onRound(round - 1)}
        >
          ‹
        </button>
        <span>{roundName(round)}</span>
        <button type="button" aria-label="Later round" disabled={round >= run.round} onClick={() => onRound(round + 1)}>
          ›
        </button>
      </div>
      <select
        aria-label="Node"
        value={chosenNode ?? ''}
        onChange={(event) => onNode(event.currentTarget.value || undefined)}
      >
        <option value="">All nodes</option>
        {nodeOptions}
      </select>
    </>
  );
  return (
    <>
      <Panel title="Message ladder" area="ladder" tools={tools}>
        <Failure text={error} />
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
                checked={links.has(link)}
                onChange={() => toggle(link)}
              />
              {link}
            </label>
          ))}
          {list && list.omitted > 0 && <span>{whole(list.omitted)} more are in the capture only</span>}
        </div>
      </Panel>
      <MessagePanel runId={run.id} head={selected?.message} serving={overview.serving ?? []} />
    </>
  );
}
