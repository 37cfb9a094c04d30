import './styles/base.css';
import './styles/panels.css';
import './styles/frame.css';
import './styles/sidebar.css';
import './styles/run.css';
import './styles/plots.css';
import './styles/messages.css';
import { render } from 'preact';
import { keepToken, takeTokenFromAddress } from './data/token.js';
import { App } from './frame/app.js';

let attempts = 0;

/** A new token starts the app afresh. */
function start(typedToken?: string): void {
  if (typedToken) keepToken(typedToken);
  else takeTokenFromAddress();
  render(<App key={attempts++} onToken={start} />, document.getElementById('app') as HTMLElement);
}

addEventListener('hashchange', () => start());
start();
