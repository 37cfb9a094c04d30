import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { PACKAGE_ROOT } from '../../../package.js';
import { textOf } from '../frames.js';
import { type Host, HostEnded, hung } from '../host.js';
import { ASKED, CALLS, ENDED, Mailbox, TURN } from './mailbox.js';

const THREAD_FILE = join(PACKAGE_ROOT, 'dist/shared/files/plugins/javascript/thread.js');

/** Time is counted in waits of this length, so that a process that was suspended does not take that for a hang. */
const TICK_S = 0.1;

export function startJavaScript(): Host {
  const mailbox = new Mailbox();
  const { state } = mailbox;
  const thread = new Worker(THREAD_FILE, { workerData: mailbox.memory, execArgv: [] });
  // The thread tells of its errors through the mailbox, since no event arrives while this one waits.
  thread.on('error', () => {}).unref();
  return {
    exchange(request, limitS) {
      mailbox.put(request, ASKED);
      for (let calls = -1, ticks = 0; Atomics.load(state, TURN) === ASKED; ) {
        if (Atomics.wait(state, TURN, ASKED, 1e3 * TICK_S) !== 'timed-out') continue;
        ticks = Atomics.load(state, CALLS) === calls ? ticks + 1 : 0;
        calls = Atomics.load(state, CALLS);
        if (ticks * TICK_S >= limitS) throw new HostEnded(hung(limitS));
      }
      if (state[TURN] === ENDED) throw new HostEnded(textOf(mailbox.take()));
      return mailbox.take();
    },
    close: () => void thread.terminate(),
  };
}
