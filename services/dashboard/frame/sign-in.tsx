import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

export function SignIn({ refused, onToken }: { refused: boolean; onToken(token: string): void }): JSX.Element {
  const [typed, setTyped] = useState('');
  const submit = (event: Event): void => {
    event.preventDefault();
    onToken(typed.trim());
  };
  return (
    <main class="sign-in panel">
      <h2>{refused ? 'The medium refused this token' : 'This page needs the medium’s token'}</h2>
      {refused && <p role="alert">The medium may have started again with a new one.</p>}
      <p>Open the link that the medium printed when it started. It looks like this:</p>
      <pre>{`${location.origin}${location.pathname}#token=…`}</pre>
      <p>
        It is in the terminal of <code>ecsi up</code> or <code>ecsi medium</code>, or in{' '}
        <code>docker compose logs medium</code>. If you set <code>ECSI_TOKEN</code>, that is the token.
      </p>
      <form onSubmit={submit}>
        <label for="token">Token or link</label>
        <input id="token" type="password" autocomplete="off" onInput={(event) => setTyped(event.currentTarget.value)} />
        <button type="submit" class="primary" disabled={typed.trim() === ''}>
          Connect
        </button>
      </form>
    </main>
  );
}
