import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Json } from '../../../shared/network/protocol/describe.js';
import type { DecodedMessage, MessageHead } from '../../medium/api/shapes.js';
import { get } from '../data/client.js';
import { useLoaded } from '../data/use-loaded.js';
import { decibels, milliseconds, whole } from '../format.js';
import { Facts } from '../run/facts.js';
import { Choice } from '../ui/controls.js';
import { Failure, Notice, Panel } from '../ui/panel.js';
import { reportCaption } from './caption.js';
import { BeamGrid, Coefficients } from './pmi.js';
import { ReportBits } from './report-bits.js';
import { Spectrum } from './spectrum.js';

const MOST_FIELDS = 400;

/** The fields of a body, by their dotted paths. A matrix is its shape and its mean power. */
function flatten(value: Json, path: string): { label: string; text: string }[] {
  if (typeof value !== 'object' || value === null) return [{ label: path, text: String(value) }];
  if (Array.isArray(value)) {
    if (typeof value[0] !== 'object') return [{ label: path, text: value.join(', ') || 'none' }];
    return value.flatMap((item, index) => flatten(item, `${path}[${index}]`));
  }
  const { rows, cols, energy } = value;
  if (typeof rows === 'number' && typeof cols === 'number' && typeof energy === 'number') {
    const power = energy > 0 ? `mean |entry|² ${decibels(10 * Math.log10(energy / (rows * cols)))}` : 'all zero';
    return [{ label: path, text: `${rows} × ${cols} complex, ${power}` }];
  }
  return Object.entries(value).flatMap(([name, item]) => flatten(item, path ? `${path}.${name}` : name));
}

function journey({ link, sentMs, arrivalMs, dropped, payloadBits, wireBytes }: DecodedMessage): string {
  const end = dropped ? ', dropped' : arrivalMs > sentMs ? `, arrives at ${milliseconds(arrivalMs)}` : '';
  const size = link === 'control' ? '' : ` · ${whole(payloadBits)} bits, ${whole(wireBytes)} wire bytes`;
  return `${link} · sent at ${milliseconds(sentMs)}${end}${size}`;
}

function Fields({ facts }: { facts: { label: string; text: string }[] }): JSX.Element {
  return (
    <div class="scroll">
      {facts.length > 0 ? <Facts facts={facts.slice(0, MOST_FIELDS)} /> : <Notice title="It has no fields" />}
      {facts.length > MOST_FIELDS && <p class="note">The capture has {whole(facts.length - MOST_FIELDS)} more.</p>}
    </div>
  );
}

const VIEWS = ['Spectrum', 'Grid', 'Coefficients', 'Bits', 'Fields'] as const;
type View = (typeof VIEWS)[number];

interface Setting {
  scenario: Scenario;
  serving: readonly number[];
}

function Decoded({ message, scenario, serving }: Setting & { message: DecodedMessage }): JSX.Element {
  const [wantedView, setView] = useState<View>('Spectrum');
  const [wanted, setWanted] = useState<{ ue: number; bs: number }>();
  const { reports, fields } = message.decoded;
  const facts = flatten(fields, '');
  const links = reports.flatMap((report) => report.links.map((link) => ({ report, link })));
  const shown =
    links.find(({ report, link }) => report.ue === wanted?.ue && link.bs === wanted.bs) ??
    links.find(({ report, link }) => serving[report.ue] === link.bs) ??
    links.at(0);
  const { pmi, coding } = shown?.link ?? {};
  const comparison = message.comparisons.find(({ ue, bs }) => ue === shown?.report.ue && bs === shown.link.bs);
  const bodies: Record<View, JSX.Element | undefined | false> = {
    Spectrum: shown && !coding && <Spectrum {...shown} {...{ comparison, scenario }} />,
    Grid: pmi && <BeamGrid pmi={pmi} />,
    Coefficients: pmi?.coefficients && <Coefficients pmi={pmi} coefficients={pmi.coefficients} />,
    Bits: shown && <ReportBits {...shown} />,
    Fields: (!shown || facts.length > 0) && <Fields facts={facts} />,
  };
  const views = VIEWS.filter((one) => bodies[one]);
  const view = bodies[wantedView] ? wantedView : views[0];
  const linkName = ({ report, link }: (typeof links)[number]): string =>
    `${message.type === 'report' ? '' : `ue${report.ue} on `}bs${link.bs}${serving[report.ue] === link.bs ? ' (own)' : ''}`;

  return (
    <>
      <p class="note">{journey(message)}</p>
      {shown && (
        <div class="row">
          {views.length > 1 && (
            <Choice label="View" options={views.map((one) => [one, one] as const)} value={view} onChange={setView} />
          )}
          {view !== 'Fields' && (
            <Choice
              label="Link"
              options={links.map((one) => [one, linkName(one)] as const)}
              value={shown}
              onChange={({ report, link }) => setWanted({ ue: report.ue, bs: link.bs })}
            />
          )}
        </div>
      )}
      {shown && view !== 'Fields' && (
        <p class="note">
          {reportCaption(shown)} · {whole(shown.link.bits)} bits
        </p>
      )}
      {bodies[view]}
    </>
  );
}

interface Props extends Setting {
  runId: string;
  head: MessageHead | undefined;
}

export function MessagePanel({ runId, head, ...setting }: Props): JSX.Element {
  const path = head ? `runs/${runId}/messages/${head.round}/${head.index}` : '';
  const { value: message, error } = useLoaded(path, async () => head && get<DecodedMessage>(path));
  const route = message && !error && (
    <strong class="route">
      {message.type}, {message.from} → {message.to}
    </strong>
  );
  return (
    <Panel title="Message" name="message" tools={route}>
      <Failure text={error} />
      {message ? (
        !error && <Decoded message={message} {...setting} />
      ) : (
        <Notice title="Choose a message in the ladder" />
      )}
    </Panel>
  );
}
