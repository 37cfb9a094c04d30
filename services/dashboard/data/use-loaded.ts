import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../shared/errors.js';

/** Whether the medium can be reached. Nothing is asked while it cannot, and everything again when it is back. */
export const Online = createContext(true);

export interface Loaded<Value> {
  /** The newest answer. It stays until the next one comes. */
  value?: Value;
  error?: string;
}

/**
 * Calls `load` whenever `version` changes, but one call at a time and `restMs` apart, always for the newest version.
 * A slow browser or network therefore asks less often, and no queue builds up.
 */
export function useLoaded<Value>(version: string, load: () => Promise<Value>, restMs = 0): Loaded<Value> {
  const online = useContext(Online);
  const [loaded, setLoaded] = useState<Loaded<Value>>({});
  const work = useRef<{ busy: boolean; next?: () => Promise<Value> }>({ busy: false }).current;
  useEffect(() => {
    const drain = async (): Promise<void> => {
      work.busy = true;
      for (let call = work.next; call; call = work.next) {
        work.next = undefined;
        await call().then(
          (value) => setLoaded({ value }),
          (error) => setLoaded(({ value }) => ({ value, error: messageOf(error) })),
        );
        if (restMs > 0) await new Promise((resolve) => setTimeout(resolve, restMs));
      }
      work.busy = false;
    };
    if (online) work.next = load;
    if (!work.busy) drain();
    return () => {
      work.next = undefined;
    };
  }, [version, online]);
  return loaded;
}
