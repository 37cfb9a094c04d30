// What the bars above a run and above a sweep have in common.
import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { Access } from '../data/access.js';
import { remove } from '../data/client.js';
import { addressOf, open } from '../data/place.js';
import type { Action } from '../data/use-action.js';
import { Button, Menu } from '../ui/controls.js';
import { Subject } from '../ui/panel.js';

export function State({ of: { state, partial } }: { of: { state: string; partial?: true } }): JSX.Element {
  const word = partial && state === 'done' ? 'partial' : state;
  return <span class={`state ${word}`}>{word}</span>;
}

function ReadOnlyLink(): JSX.Element {
  const { readOnlyToken } = useContext(Access);
  const [note, setNote] = useState('');
  const link = `${location.origin}${addressOf(useContext(Subject))}#token=${encodeURIComponent(readOnlyToken)}`;
  // A page that was not loaded over TLS or from this machine has no clipboard.
  const copy = async (): Promise<void> => navigator.clipboard.writeText(link);
  return (
    <>
      <p>This link opens what you see. It can watch and download every run, but not steer, start or delete.</p>
      <div class="buttons">
        <input readOnly aria-label="Read-only link" value={link} onFocus={(event) => event.currentTarget.select()} />
        <Button
          label="Copy"
          onClick={() =>
            copy().then(
              () => setNote('Copied.'),
              () => setNote('Select the link and copy it from there.'),
            )
          }
        />
      </div>
      {note && <p role="status">{note}</p>}
    </>
  );
}

export function Share(): JSX.Element {
  return <Menu label="Share">{() => <ReadOnlyLink />}</Menu>;
}

interface DeleteProps {
  kind: 'run' | 'sweep';
  id: string;
  action: Action;
}

export function Delete({ kind, id, action }: DeleteProps): JSX.Element {
  return (
    <Menu label="Delete" icon="bin" bare>
      {(close) => (
        <>
          <p>
            Delete {kind} {id} and its files? This cannot be undone.
          </p>
          <div class="buttons">
            <button
              type="button"
              class="primary danger"
              onClick={action.when(true, async () => {
                close();
                await remove(`${kind}s/${id}`);
                open({});
              })}
            >
              Delete {kind} {id}
            </button>
            <Button label="Keep it" onClick={close} />
          </div>
        </>
      )}
    </Menu>
  );
}
