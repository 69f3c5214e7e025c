import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../', import.meta.url);
const { name, exports } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

/** The source file of each entry point, so that stories import as a user does and need no build. */
export const aliases = Object.fromEntries(
  Object.entries(exports)
    .filter(([, target]) => target.default?.endsWith('.js'))
    .map(([entry, target]) => [
      name + entry.slice(1),
      fileURLToPath(new URL(target.default.replace('dist', 'src').replace(/js$/, 'ts'), root)),
    ]),
);
