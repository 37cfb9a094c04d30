import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const parent = dirname(dirname(fileURLToPath(import.meta.url)));

/** The folder of package.json, whether this module runs from the sources or from dist/. */
export const PACKAGE_ROOT: string = existsSync(join(parent, 'package.json')) ? parent : dirname(parent);

export const PACKAGE_VERSION: string = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')).version;
