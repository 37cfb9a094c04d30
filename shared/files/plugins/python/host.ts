import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../errors.js';
import { pluginLimits } from '../../../network/runtime/plugin-limits.js';
import { PACKAGE_ROOT } from '../../../package.js';
import { HEADER_BYTES } from '../frames.js';
import { type Host, HostEnded, hung } from '../host.js';

const FOLDER = join(PACKAGE_ROOT, 'dist/shared/files/plugins/python');

/** A sweep has a process for each core already, and the matrices are too small to share out. */
const ONE_THREAD = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };

/** What ecsi_process.py prints once it is serving. */
interface Address {
  pid: number;
  requests: string;
  answers: string;
  lastWords: string;
}

function launch(): Address {
  const named = process.env.ECSI_PYTHON;
  const candidates = named ? [named] : process.platform === 'win32' ? ['python', 'py'] : ['python3', 'python'];
  const { loadS } = pluginLimits();
  for (const python of candidates) {
    const { error, status, stdout } = spawnSync(python, [join(FOLDER, 'ecsi_process.py'), String(loadS)], {
      env: { ...ONE_THREAD, ...process.env },
      stdio: ['ignore', 'pipe', 2],
      encoding: 'utf8',
      timeout: 1e3 * loadS,
      windowsHide: true,
    });
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') continue;
    const address = stdout?.match(/^\{"pid".*/m)?.[0];
    if (address) return JSON.parse(address);
    const cause = error?.message ?? `it exited with status ${status}`;
    throw new InputError(
      `${python} did not start as Python 3.9 or later: ${cause}. ECSI_PYTHON names the interpreter.`,
    );
  }
  throw new InputError(
    named
      ? `ECSI_PYTHON is ${named}, but there is no such program.`
      : `A .py plug-in needs Python with NumPy, and there is no ${candidates.join(' or ')}. ECSI_PYTHON names the interpreter.`,
  );
}

/** What Python's fault handler has written: the cause, and the plug-in's frames of the main thread, which is the last. */
function epitaph(text: string, limitS: number): string {
  const frames = (text.split(/^.*\(most recent call first\):$/m).at(-1) ?? '').split(/\r?\n/);
  const own = frames.filter((line) => line.startsWith('  File') && !/ecsi_(process|calls)\.py|<frozen /.test(line));
  const traceback = own.length > 0 ? `\nTraceback (most recent call last):\n${own.reverse().join('\n')}` : '';
  if (text.startsWith('Timeout')) return hung(limitS) + traceback;
  if (text) return `crashed Python. ${text.split(/\r?\n/)[0]}${traceback}`;
  return 'ended its Python process, or the system did, as it does when memory runs out.';
}

/**
 * The process is reached through two named pipes, since only those can be read synchronously on every system. A read
 * has no time limit, so the process watches itself. It ends when the pipes close, however this process or thread ends.
 */
export function startPython(): Host {
  const address = launch();
  const lastWords = fs.openSync(address.lastWords, 'r');
  const requests = fs.openSync(address.requests, fs.constants.O_WRONLY);
  const answers = fs.openSync(address.answers, 'r');
  const header = Buffer.alloc(HEADER_BYTES);

  function fill(buffer: Uint8Array, start: number): void {
    for (let at = start, count = 0; at < buffer.length; at += count) {
      count = fs.readSync(answers, buffer, at, buffer.length - at, null);
      if (count === 0) throw new Error('The pipe has closed.');
    }
  }

  return {
    exchange(request, limitS) {
      try {
        new DataView(request.buffer, request.byteOffset).setFloat32(4, limitS, true);
        fs.writeFileSync(requests, request);
        fill(header, 0);
        const frame = Buffer.allocUnsafeSlow(header.readUInt32LE());
        fill(frame, HEADER_BYTES);
        return frame;
      } catch {
        throw new HostEnded(epitaph(fs.readFileSync(lastWords, 'utf8'), limitS));
      }
    },
    close() {
      fs.closeSync(requests);
      try {
        // This returns when the process has ended. The signal is for those that the plug-in has started.
        fs.readSync(answers, header);
        if (process.platform !== 'win32') process.kill(-address.pid, 'SIGKILL');
      } catch {}
      fs.closeSync(answers);
      fs.closeSync(lastWords);
    },
  };
}
