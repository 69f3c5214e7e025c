// What the tests of the chat client and of the Converse plugin share.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { CLONE, install, run, TARBALL, WORKSPACE } from './support/workspace.js';

/** Builds a copy of an example, with the tarball installed. Resolves to the folder to serve. */
export async function buildExample(name) {
  const folder = join(WORKSPACE, name);
  cpSync(join(CLONE, 'examples', name), folder, { recursive: true });
  await install(folder, `xmpp-elements@${TARBALL}`);
  await run(folder, 'npm', 'run', 'build');
  return join(folder, 'dist');
}
