import type { JSX } from 'preact';
import { describeEvent } from '../../../shared/files/result/text.js';
import type { Overview } from '../../medium/api/shapes.js';
import { milliseconds, roundName, whole } from '../format.js';
import { Notice, Panel } from '../ui/panel.js';

export function Facts({ facts }: { facts: Overview['facts'] }): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(({ label, text }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

export function SettingsPanel({ overview }: { overview: Overview }): JSX.Element {
  return (
    <Panel title="Settings" name="settings">
      <Facts facts={overview.facts} />
    </Panel>
  );
}

export function EventsPanel({ overview, onRound }: { overview: Overview; onRound(round: number): void }): JSX.Element {
  const { events, eventCount } = overview;
  const older = eventCount - events.length;
  return (
    <Panel title="Events" name="events" tools={older > 0 && <span>The result has {whole(older)} older ones</span>}>
      {eventCount === 0 ? (
        <Notice title="None">Lost nodes, dropped messages and changed links appear here.</Notice>
      ) : (
        <ol class="events">
          {events
            .map((event, index) => (
              <li key={older + index}>
                <button type="button" class="link" onClick={() => onRound(event.round)}>
                  {roundName(event.round)}
                </button>
                <span>
                  {describeEvent(event)} <span class="time">at {milliseconds(event.timeMs)}</span>
                </span>
              </li>
            ))
            .reverse()}
        </ol>
      )}
    </Panel>
  );
}
