import fs from 'node:fs';
import { appendFile, rm, writeFile } from 'node:fs/promises';
import { InputError, messageOf } from '../../../shared/errors.js';
import { type ResultDelta, withDelta } from '../../../shared/files/result/delta.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { makeFolder, writeError, writeFileAtomic } from '../../../shared/files/write.js';
import { ACQUISITION } from '../../../shared/network/protocol/messages.js';
import type { Logger } from '../../../shared/network/transport/log.js';
import type { RunSummary } from '../types.js';
import { NumberedFolders } from './folders.js';
import { readResultFile, resultPieces, textStream } from './result-file.js';

export const STORED_RUN_FORMAT_VERSION = 1;

const FILES = {
  capture: 'capture.pcapng',
  result: 'result.json',
  /** The result of a run under way, as one `ResultDelta` a line. */
  journal: 'journal.jsonl',
  /** The run has ended, and that could not be written. The file is empty, which a full disk still allows. */
  unstored: 'unstored',
  summary: 'run.json',
} as const;

export interface EndedRun {
  summary: RunSummary;
  /** Where the store does not hold it. */
  result?: RunResult;
}

/** What a summary tells of a result. */
export function progressOf(result?: RunResult): Partial<RunSummary> & Pick<RunSummary, 'round'> {
  if (!result) return { round: ACQUISITION };
  const { scenario, rounds, warnings, partial } = result;
  return {
    scenario,
    round: rounds.length - 1,
    sumRate: rounds.at(-1)?.sumRate,
    partial,
    ...(warnings && { warnings }),
  };
}

/** A folder with one numbered folder for each run. Changes are made one after another, in the order of the calls. */
export class RunStore {
  private readonly folders: NumberedFolders;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(folder: string) {
    try {
      makeFolder(folder);
      fs.accessSync(folder, fs.constants.W_OK);
      this.folders = new NumberedFolders(folder);
    } catch (error) {
      throw new InputError(`Cannot keep runs in ${folder}: ${messageOf(error)}. Name another folder with --out.`);
    }
  }

  /** The runs of earlier mediums, oldest first. */
  load(log: Logger): EndedRun[] {
    const runs: EndedRun[] = [];
    for (const id of this.folders.found) {
      try {
        runs.push(this.readRun(id));
      } catch (error) {
        log.warn(`Skipped ${this.file(id, 'summary')}: ${messageOf(error)}`);
      }
    }
    return runs;
  }

  claimId(): string {
    return this.folders.claim();
  }

  capturePath(id: string): string {
    return this.file(id, 'capture');
  }

  bytes(id: string, only?: 'capture'): number {
    const kinds = only ? [only] : (Object.keys(FILES) as (keyof typeof FILES)[]);
    return kinds.reduce(
      (sum, kind) => sum + (fs.statSync(this.file(id, kind), { throwIfNoEntry: false })?.size ?? 0),
      0,
    );
  }

  saveSummary(summary: RunSummary): Promise<void> {
    return this.inTurn(() => this.writeSummary(summary));
  }

  appendToJournal(id: string, delta: ResultDelta): Promise<void> {
    const [file, line] = [this.file(id, 'journal'), `${JSON.stringify(delta)}\n`];
    return this.inTurn(() => appendFile(file, line).catch((error) => Promise.reject(writeError(file, error))));
  }

  saveEnded({ summary, result }: EndedRun): Promise<void> {
    const { id } = summary;
    return this.inTurn(async () => {
      try {
        if (result) await writeFileAtomic(this.file(id, 'result'), textStream(resultPieces(result)));
        await this.writeSummary(summary);
      } catch (error) {
        await writeFile(this.file(id, 'unstored'), '').catch(() => {});
        throw error;
      }
      for (const kind of ['journal', 'unstored'] as const) await rm(this.file(id, kind), { force: true });
    });
  }

  removeCapture(id: string): Promise<void> {
    return this.inTurn(() => rm(this.capturePath(id), { force: true }));
  }

  remove(id: string): Promise<void> {
    return this.inTurn(() => this.folders.remove(id, Object.values(FILES)));
  }

  async readResult(id: string): Promise<RunResult> {
    try {
      return await readResultFile(this.file(id, 'result'));
    } catch (error) {
      throw new Error(`Cannot read the result of run ${id}: ${messageOf(error)}`);
    }
  }

  private inTurn(write: () => Promise<void>): Promise<void> {
    const written = this.writing.then(write);
    this.writing = written.catch(() => {});
    return written;
  }

  private file(id: string, kind: keyof typeof FILES): string {
    return this.folders.file(id, FILES[kind]);
  }

  private writeSummary(summary: RunSummary): Promise<void> {
    const stored = { formatVersion: STORED_RUN_FORMAT_VERSION, ...summary, storageError: undefined };
    return writeFileAtomic(this.file(summary.id, 'summary'), `${JSON.stringify(stored, null, 2)}\n`);
  }

  private has(id: string, kind: keyof typeof FILES): boolean {
    return fs.statSync(this.file(id, kind), { throwIfNoEntry: false })?.isFile() === true;
  }

  private readRun(id: string): EndedRun {
    const { formatVersion, ...stored } = JSON.parse(fs.readFileSync(this.file(id, 'summary'), 'utf8'));
    if (formatVersion !== STORED_RUN_FORMAT_VERSION) {
      throw new Error(`its formatVersion is ${formatVersion}, and this release reads ${STORED_RUN_FORMAT_VERSION}`);
    }
    const summary: RunSummary = { ...stored, id };
    if (!summary.scenario?.bs || !Number.isInteger(summary.round)) throw new Error('it does not describe a run');
    if (summary.state !== 'done' && summary.state !== 'failed') return this.recover(summary);
    if (this.has(id, 'result') || (summary.state === 'failed' && !summary.partial)) return { summary };
    return { summary: { ...summary, state: 'failed', error: 'Its result.json is gone.', partial: undefined } };
  }

  /** A run whose end was not stored keeps the rounds that were. */
  private recover(stored: RunSummary): EndedRun {
    const { id } = stored;
    const source = (['result', 'journal', 'summary'] as const).find((kind) => this.has(id, kind)) ?? 'summary';
    const text = fs.readFileSync(this.file(id, source), 'utf8');
    const found: RunResult | undefined =
      source === 'result' ? JSON.parse(text) : source === 'journal' ? fromJournal(text) : undefined;
    const result = found?.rounds.length ? found : undefined;
    const finishedAt = fs.statSync(this.file(id, source)).mtime.toISOString();
    const summary = { ...stored, ...progressOf(result), finishedAt, missing: undefined, waitingFor: undefined };
    if (result && !result.partial) return { summary: { ...summary, state: 'done' }, result };
    const error = this.has(id, 'unstored')
      ? 'The run ended, but the medium could not write that to its disk.'
      : 'The medium ended before the run did.';
    return { summary: { ...summary, state: 'failed', error }, result };
  }
}

/** The last line may be torn. */
function fromJournal(text: string): RunResult | undefined {
  let result: RunResult | undefined;
  try {
    for (const line of text.split('\n')) result = withDelta(result, JSON.parse(line));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return result;
}
