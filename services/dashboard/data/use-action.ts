import { useState } from 'preact/hooks';
import { messageOf } from '../../../shared/errors.js';

export interface Action {
  /** Why the last attempt failed. */
  error?: string;
  attempt(work: () => Promise<unknown>): Promise<void>;
}

/** For what a button asks of the medium. */
export function useAction(): Action {
  const [error, setError] = useState<string>();
  return {
    error,
    attempt: (work) =>
      work().then(
        () => setError(undefined),
        (thrown) => setError(messageOf(thrown)),
      ),
  };
}
