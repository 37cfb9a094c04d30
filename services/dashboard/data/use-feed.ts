import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../../shared/errors.js';
import type { AccessInfo, Status } from '../../medium/api/shapes.js';
import { get, Refusal, send } from './client.js';

export interface Feed {
  connection: 'connecting' | 'live' | 'lost' | 'refused';
  /** The newest that has arrived. It stays while the connection is lost. */
  status?: Status;
  access?: AccessInfo;
  reason?: string;
}

const RETRY_MS = 1000;
/** The medium sends a comment every 10 s, so a longer silence is a dead connection. */
const SILENCE_MS = 30_000;

/** EventSource cannot send a token, so this reads the event stream itself. It ends when the stream does. */
async function follow(signal: AbortSignal, onStatus: (status: Status, access: AccessInfo) => void): Promise<void> {
  const access = await get<AccessInfo>('access');
  const { body } = await send('events', { signal });
  const reader = (body as ReadableStream<BufferSource>).pipeThrough(new TextDecoderStream()).getReader();
  for (let pending = ''; ; ) {
    const silence = setTimeout(() => reader.cancel(), SILENCE_MS);
    const { done, value } = await reader.read().finally(() => clearTimeout(silence));
    if (done) return;
    const events = (pending + value).split('\n\n');
    pending = events.pop() ?? '';
    const newest = events.findLast((event) => event.startsWith('data: '));
    if (newest) onStatus(JSON.parse(newest.slice('data: '.length)), access);
  }
}

function useVisible(): boolean {
  const [visible, setVisible] = useState(!document.hidden);
  useEffect(() => {
    const update = (): void => setVisible(!document.hidden);
    document.addEventListener('visibilitychange', update);
    return () => document.removeEventListener('visibilitychange', update);
  }, []);
  return visible;
}

/** The medium's nodes and runs as they change. A hidden tab lets go, since a browser has few connections to a host. */
export function useFeed(): Feed {
  const [feed, setFeed] = useState<Feed>({ connection: 'connecting' });
  const visible = useVisible();
  useEffect(() => {
    if (!visible) return;
    const leaving = new AbortController();
    const keepFollowing = async (): Promise<void> => {
      while (!leaving.signal.aborted) {
        const error = await follow(leaving.signal, (status, access) =>
          setFeed({ connection: 'live', status, access }),
        ).catch((thrown: unknown) => thrown);
        if (leaving.signal.aborted) return;
        if (error instanceof Refusal && error.status === 401) return setFeed({ connection: 'refused' });
        const reason = error instanceof Refusal ? messageOf(error) : undefined;
        setFeed((before) => ({ ...before, connection: 'lost', reason }));
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    };
    keepFollowing();
    return () => leaving.abort();
  }, [visible]);
  return feed;
}
