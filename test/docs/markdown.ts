import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../shared/package.js';

const FENCE = /^```(\w*)\n(.*?)^```$/gms;

export interface Block {
  language: string;
  code: string;
  /** The text between the block before and this one. */
  intro: string;
}

export const readPage = (page: string): string => readFileSync(join(PACKAGE_ROOT, page), 'utf8');

export function blocksOf(markdown: string): Block[] {
  const parts = markdown.split(FENCE);
  return Array.from({ length: (parts.length - 1) / 3 }, (_, index) => {
    const [intro, language, code] = parts.slice(3 * index);
    return { intro, language, code };
  });
}

/** The targets of links and images, outside code. */
export function linksOf(markdown: string): string[] {
  const prose = markdown.replace(FENCE, '').replace(/`[^`]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);
}

/** The anchors that GitHub gives the headings. */
export function anchorsOf(markdown: string): string[] {
  const seen = new Map<string, number>();
  return [...markdown.replace(FENCE, '').matchAll(/^#+ (.*)/gm)].map(([, heading]) => {
    const text = heading.replace(/\]\([^)]*\)/g, '').toLowerCase();
    const anchor = text.replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-');
    const count = seen.get(anchor) ?? 0;
    seen.set(anchor, count + 1);
    return count === 0 ? anchor : `${anchor}-${count}`;
  });
}
