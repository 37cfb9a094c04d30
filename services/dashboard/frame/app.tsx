import type { ComponentChildren, JSX } from 'preact';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { Status } from '../../medium/api/shapes.js';
import { Access } from '../data/access.js';
import { currentToken } from '../data/token.js';
import { type Feed, useFeed } from '../data/use-feed.js';
import { Online } from '../data/use-loaded.js';
import { Notice } from '../ui/panel.js';
import { SignIn } from './sign-in.js';
import { Workspace } from './workspace.js';

interface Props {
  onToken(token: string): void;
}

const CONNECTION_TEXTS: Record<Feed['connection'], string> = {
  connecting: 'Connecting',
  live: 'Connected',
  lost: 'Disconnected',
  refused: 'Not signed in',
};

function attachedNodes({ nodes }: Status): string {
  if (nodes.length === 0) return 'No nodes attached';
  const count = (wanted: string): number => nodes.filter(({ role }) => role === wanted).length;
  const centralUnit = count('central-unit') > 0 ? 'central unit' : 'no central unit';
  return `Attached: ${counted(count('bs'), 'BS')} · ${counted(count('ue'), 'UE')} · ${centralUnit}`;
}

interface FrameProps {
  feed: Feed;
  readOnly?: boolean;
  children: ComponentChildren;
}

function Frame({ feed, readOnly, children }: FrameProps): JSX.Element {
  const { connection, status } = feed;
  return (
    <>
      <header class="top-bar">
        <h1>ecsi-emulator</h1>
        <span class="tagline">Multi-cell MIMO with effective-CSI feedback</span>
        {connection === 'live' && status && <span class="attached">{attachedNodes(status)}</span>}
        {status && (
          <button type="button" class="link to-runs" onClick={() => document.getElementById('runs')?.scrollIntoView()}>
            {readOnly ? 'All runs' : 'All runs, or a new one'}
          </button>
        )}
        {readOnly && <span class="badge">Read-only</span>}
        <span class={connection === 'live' ? 'connection live' : 'connection'} role="status">
          {CONNECTION_TEXTS[connection]}
        </span>
      </header>
      {connection === 'lost' && (
        <p class="banner" role="alert">
          {feed.reason ?? 'The medium does not answer.'} Trying again every second.
          {status && ' What you see is the last known state.'}
        </p>
      )}
      {children}
    </>
  );
}

function Session({ onToken }: Props): JSX.Element {
  const feed = useFeed();
  return (
    <Frame feed={feed} readOnly={feed.access?.readOnly}>
      {feed.connection === 'refused' ? (
        <SignIn refused onToken={onToken} />
      ) : feed.status && feed.access ? (
        <Online.Provider value={feed.connection === 'live'}>
          <Access.Provider value={feed.access}>
            <Workspace key={feed.status.startedAt} status={feed.status} />
          </Access.Provider>
        </Online.Provider>
      ) : (
        <Notice title="Connecting to the medium…" />
      )}
    </Frame>
  );
}

export function App({ onToken }: Props): JSX.Element {
  if (currentToken()) return <Session onToken={onToken} />;
  return (
    <Frame feed={{ connection: 'refused' }}>
      <SignIn refused={false} onToken={onToken} />
    </Frame>
  );
}
