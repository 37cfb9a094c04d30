import fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { InputError, messageOf } from '../../../shared/errors.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { makeFolder, writeFileAtomic } from '../../../shared/files/write.js';
import type { Logger } from '../../../shared/network/transport/log.js';
import type { RunSummary } from '../types.js';

export const STORED_RUN_FORMAT_VERSION = 1;

const RUN_FOLDER = /^[1-9]\d{0,8}$/;

/** A folder with one numbered folder for each run. That holds run.json, result.json and capture.pcapng. */
export class RunStore {
  private lastId = 0;

  constructor(readonly folder: string) {
    try {
      makeFolder(folder);
      fs.accessSync(folder, fs.constants.W_OK);
    } catch (error) {
      throw new InputError(`Cannot keep runs in ${folder}: ${messageOf(error)}. Name another folder with --out.`);
    }
  }

  /** The runs of earlier mediums, oldest first. One that never ended has failed. */
  load(log: Logger): RunSummary[] {
    const names = fs.readdirSync(this.folder).filter((name) => RUN_FOLDER.test(name));
    const summaries: RunSummary[] = [];
    for (const number of names.map(Number).sort((a, b) => a - b)) {
      this.lastId = number;
      try {
        summaries.push(this.readSummary(String(number)));
      } catch (error) {
        log.warn(`Skipped ${this.file(String(number), 'run.json')}: ${messageOf(error)}`);
      }
    }
    return summaries;
  }

  /** Making the folder claims the id, even if another medium shares the store. */
  claimId(): string {
    for (;;) {
      const id = String(++this.lastId);
      if (fs.mkdirSync(path.join(this.folder, id), { recursive: true }) !== undefined) return id;
    }
  }

  capturePath(id: string): string {
    return this.file(id, 'capture.pcapng');
  }

  saveSummary(summary: RunSummary): Promise<void> {
    const stored = { formatVersion: STORED_RUN_FORMAT_VERSION, ...summary };
    return writeFileAtomic(this.file(summary.id, 'run.json'), `${JSON.stringify(stored, null, 2)}\n`);
  }

  saveResult(id: string, result: RunResult): Promise<void> {
    return writeFileAtomic(this.file(id, 'result.json'), `${JSON.stringify(result)}\n`);
  }

  async readResult(id: string): Promise<RunResult> {
    try {
      return JSON.parse(await readFile(this.file(id, 'result.json'), 'utf8'));
    } catch (error) {
      throw new Error(`Cannot read the result of run ${id}: ${messageOf(error)}`);
    }
  }

  private file(id: string, name: string): string {
    return path.resolve(this.folder, id, name);
  }

  private readSummary(id: string): RunSummary {
    const { formatVersion, ...stored } = JSON.parse(fs.readFileSync(this.file(id, 'run.json'), 'utf8'));
    if (formatVersion !== STORED_RUN_FORMAT_VERSION) {
      throw new Error(`its formatVersion is ${formatVersion}, and this release reads ${STORED_RUN_FORMAT_VERSION}`);
    }
    const summary: RunSummary = { ...stored, id };
    if (!summary.scenario?.bs || !Number.isInteger(summary.round)) throw new Error('it does not describe a run');
    if (summary.state === 'failed') return summary;
    if (summary.state === 'done' && fs.existsSync(this.file(id, 'result.json'))) return summary;
    const error = summary.state === 'done' ? 'Its result.json is gone.' : 'The medium ended before the run did.';
    return { ...summary, state: 'failed', error, missing: undefined, waitingFor: undefined };
  }
}
