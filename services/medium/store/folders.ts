import fs from 'node:fs';
import { rm, rmdir } from 'node:fs/promises';
import path from 'node:path';
import { makeFolder, writeFileAtomic } from '../../../shared/files/write.js';

const ID = /^[1-9]\d{0,8}$/;

/** Keeps a deleted id from being used again. */
const LAST_ID_FILE = 'last-id';

/** A folder of folders that are named by ids, which count from 1. */
export class NumberedFolders {
  /** Those that were there at first, in order. */
  readonly found: readonly string[];
  private lastId: number;

  constructor(private readonly root: string) {
    const names = fs.existsSync(root) ? fs.readdirSync(root) : [];
    this.found = names.filter((name) => ID.test(name)).sort((a, b) => Number(a) - Number(b));
    const noted = names.includes(LAST_ID_FILE) ? fs.readFileSync(path.join(root, LAST_ID_FILE), 'utf8').trim() : '';
    this.lastId = Math.max(Number(this.found.at(-1) ?? 0), ID.test(noted) ? Number(noted) : 0);
  }

  file(id: string, name: string): string {
    return path.resolve(this.root, id, name);
  }

  /** Making the folder claims the id, even if another medium shares the root. The first write reports a failure. */
  claim(): string {
    for (;;) {
      const id = String(++this.lastId);
      try {
        makeFolder(this.root);
        fs.mkdirSync(path.join(this.root, id));
      } catch {
        if (fs.existsSync(path.join(this.root, id))) continue;
      }
      return id;
    }
  }

  /** Files that a user has put beside these stay. */
  async remove(id: string, names: readonly string[]): Promise<void> {
    for (const name of names) await rm(this.file(id, name), { force: true });
    await rmdir(path.join(this.root, id)).catch(() => {});
    await writeFileAtomic(path.join(this.root, LAST_ID_FILE), `${this.lastId}\n`).catch(() => {});
  }
}
