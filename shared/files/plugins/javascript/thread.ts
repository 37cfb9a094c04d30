// The entry of the thread in which JavaScript plug-ins run.
import { writeSync } from 'node:fs';
import modules from 'node:module';
import { inspect } from 'node:util';
import { workerData } from 'node:worker_threads';
import { type Call, FAILURE, FrameWriter, partsOf, textOf } from '../frames.js';
import { answer, load, Misfit } from './calls.js';
import { ANSWERED, ASKED, CALLS, ENDED, Mailbox, TURN } from './mailbox.js';
import { resolve } from './resolve.js';

const mailbox = new Mailbox(workerData);
const { state } = mailbox;

/** Frames of Node.js and of this folder, which say nothing about a plug-in. */
const isPlumbing = (line: string): boolean =>
  /^\s+at /.test(line) && (/[( ]node:/.test(line) || line.includes(new URL('.', import.meta.url).href));

function traceback(error: unknown): string {
  return inspect(error)
    .split('\n')
    .filter((line) => !isPlumbing(line))
    .join('\n');
}

/** Standard output is the command's, and a thread's own streams would wait for a parent that is waiting for it. */
function print(chunk: string | Uint8Array): boolean {
  for (let rest = Buffer.from(chunk); rest.length > 0; ) {
    try {
      rest = rest.subarray(writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') break;
      Atomics.wait(state, TURN, ASKED, 1);
    }
  }
  return true;
}

process.stdout.write = process.stderr.write = print;
Error.stackTraceLimit = 30;

let lastWord: string | undefined;
process.on('uncaughtExceptionMonitor', (error) => {
  lastWord = `threw an error:\n${traceback(error)}`;
});
process.on('exit', (status) => {
  const calls = traceback(new Error()).replace(/^Error/, '');
  mailbox.put(Buffer.from(lastWord ?? `exited with status ${status}.${calls}`), ENDED);
});

// Newer versions of Node.js take the hook without a further thread.
const { registerHooks } = modules as { registerHooks?: (hooks: object) => void };
if (registerHooks) registerHooks({ resolve });
else modules.register('./resolve.js', import.meta.url);

const reply = new FrameWriter();
for (;;) {
  while (Atomics.load(state, TURN) !== ASKED) Atomics.wait(state, TURN, ANSWERED);
  const [head, ...parts] = partsOf(mailbox.take());
  const call: Call = JSON.parse(textOf(head.bytes));
  try {
    if (call.op === 'load') reply.addText(0, JSON.stringify(await load(call.file)));
    else answer(call, parts, reply, () => state[CALLS]++);
  } catch (error) {
    reply.finish();
    reply.addText(FAILURE, error instanceof Misfit ? error.message : `threw an error:\n${traceback(error)}`);
  }
  mailbox.put(reply.finish(), ANSWERED);
}
