const MAX_NAME_CHARACTERS = 60;

/**
 * Such as `run-7-slow-backhaul`. Of a run's name it keeps letters and digits alone, so it is safe in any file system,
 * header and shell. It runs in a browser.
 */
export function runFileStem(id: string, name = ''): string {
  const words = `run ${id} ${[...name.normalize('NFC')].slice(0, MAX_NAME_CHARACTERS).join('')}`;
  return (words.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('-');
}
