// One sweep at a time in a folder. Each puts a file of its own there and then looks for others, so two cannot both win.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../shared/errors.js';
import { makeFolder } from '../../../shared/files/write.js';
import { writing } from './checkpoint.js';

const LOCK_NAME = /^\.sweep-(\d+)-[0-9a-f-]{36}\.lock$/;
const RENEW_MS = 2000;
/** For a holder whose process cannot be asked: one on another machine, or one whose id has been given out again. */
const LAPSE_MS = 30_000;
const ATTEMPTS = 4;

export interface Lock {
  /** Throws if another sweep has taken the folder, as it may while this process is suspended. */
  check(): void;
  release(): void;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Who holds this lock. One that has lapsed is removed. */
function holderOf(file: string, nowMs: number): string | undefined {
  const pid = Number(LOCK_NAME.exec(path.basename(file))?.[1]);
  try {
    const host = fs.readFileSync(file, 'utf8');
    const fresh = nowMs - fs.statSync(file).mtimeMs < LAPSE_MS;
    if (fresh && (host !== hostname() || isRunning(pid))) return `process ${pid} on ${host}`;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  fs.rmSync(file, { force: true });
  return undefined;
}

export async function lockFolder(folder: string): Promise<Lock> {
  const name = `.sweep-${process.pid}-${randomUUID()}.lock`;
  const file = path.join(folder, name);
  for (let attempt = 1; ; attempt++) {
    try {
      writing(folder, () => {
        makeFolder(folder);
        fs.writeFileSync(file, hostname());
      });
    } catch (error) {
      if (fs.existsSync(file)) fs.rmSync(file);
      throw new InputError((error as Error).message);
    }
    // The file system's own clock, which on a network is not this machine's.
    const nowMs = fs.statSync(file).mtimeMs;
    const others = fs.readdirSync(folder).filter((other) => other !== name && LOCK_NAME.test(other));
    const holder = others.map((other) => holderOf(path.join(folder, other), nowMs)).find(Boolean);
    if (!holder) break;
    fs.rmSync(file);
    if (attempt === ATTEMPTS) {
      throw new InputError(
        `Another sweep is writing to ${folder} (${holder}). Wait for it, or choose another --out. ` +
          `If it was killed, the folder is free after ${LAPSE_MS / 1000} s.`,
      );
    }
    // Two that start together both step back, for different times.
    await sleep(100 * Math.random());
  }
  const renewal = setInterval(() => fs.writeFile(file, hostname(), { flag: 'r+' }, () => {}), RENEW_MS).unref();
  return {
    check() {
      if (!fs.existsSync(file)) throw new Error(`${folder} was removed or taken by another sweep while this one ran.`);
    },
    release() {
      clearInterval(renewal);
      fs.rmSync(file, { force: true });
    },
  };
}
