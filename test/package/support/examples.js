import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { CLONE, install, run, TARBALL, WORKSPACE } from './workspace.js';

/** Copies an example, and installs the tarball in it. Resolves to the copy's folder. */
export async function installExample(name) {
  const folder = join(WORKSPACE, name);
  cpSync(join(CLONE, 'examples', name), folder, { recursive: true });
  await install(folder, `xmpp-elements@${TARBALL}`);
  return folder;
}

/** Resolves to the folder to serve. */
export async function buildExample(name) {
  const folder = await installExample(name);
  await run(folder, 'npm', 'run', 'build');
  return join(folder, 'dist');
}
