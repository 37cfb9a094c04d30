// Standard output and error of a process that stays up. What cannot be written is lost, and the process goes on.

/** What may wait for a reader that has stalled. */
const MAX_BACKLOG_BYTES = 2 ** 20;

/** How long such a reader can keep the process from ending. */
const LAST_WORDS_MS = 1000;

export function writeOrDrop(stream: NodeJS.WriteStream, text: string | Uint8Array): void {
  if (stream.writableLength < MAX_BACKLOG_BYTES) stream.write(text);
}

/** From now on a closed pipe or a full disk behind either stream does not end the process. */
export function outliveOutput(): void {
  for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners('error').on('error', () => {});
}

/** Call it when the work is done. */
export function abandonOutput(): void {
  setTimeout(() => {
    if (process.stdout.writableLength + process.stderr.writableLength > 0) process.exit();
  }, LAST_WORDS_MS).unref();
}
