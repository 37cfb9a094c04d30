import { useContext, useState } from 'preact/hooks';
import { messageOf } from '../../../shared/errors.js';
import { Online } from './use-loaded.js';

export interface Action {
  /** Why the last attempt failed. */
  error?: string;
  attempt(work: () => Promise<unknown>): Promise<void>;
  /** A button's handler. There is none while the work is not possible, or the medium does not answer. */
  when(possible: boolean, work: () => Promise<unknown>): (() => void) | undefined;
}

/** For what a button asks of the medium. */
export function useAction(): Action {
  const online = useContext(Online);
  const [error, setError] = useState<string>();
  const attempt: Action['attempt'] = (work) =>
    work().then(
      () => setError(undefined),
      (thrown) => setError(messageOf(thrown)),
    );
  return { error, attempt, when: (possible, work) => (possible && online ? () => attempt(work) : undefined) };
}
