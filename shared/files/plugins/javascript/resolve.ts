// A module hook that lets a plug-in lie in any folder, whatever is installed there and whatever its package.json says.
import { existsSync, readFileSync } from 'node:fs';
import type { ResolveHook } from 'node:module';

const LIBRARY = new URL('../../../../index.js', import.meta.url).href;

const MODULE_SYNTAX = /^\s*(export\s|import\s+[\w{*'"])/m;

export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier === 'ecsi-emulator') return { url: LIBRARY, format: 'module', shortCircuit: true };
  if (/^(file:|\.\.?\/).*\.js$/.test(specifier)) {
    const url = new URL(specifier, context.parentURL);
    if (!url.href.includes('/node_modules/') && existsSync(url) && MODULE_SYNTAX.test(readFileSync(url, 'utf8'))) {
      return { url: url.href, format: 'module', shortCircuit: true };
    }
  }
  return next(specifier, context);
};
