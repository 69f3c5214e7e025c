import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const HOST = '127.0.0.1';

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const missing = (what, packages) =>
  new Error(`${what} is not installed. On Debian: sudo apt-get install ${packages}`);

/** Loopback ports that nothing listens on, all different. */
export async function freePorts(count) {
  const listen = (server) =>
    new Promise((resolve) => server.listen(0, HOST, () => resolve(server)));
  const servers = await Promise.all(Array.from({ length: count }, () => listen(createServer())));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

/** Resolves once `ready` is true. Rejects if the child ends first, or after a minute. */
export async function started(child, ready) {
  const deadline = Date.now() + 60_000;
  while (!(await ready())) {
    if (child.exitCode !== null || child.signalCode || Date.now() > deadline) {
      throw new Error(`${child.spawnfile} did not start.`);
    }
    await sleep(50);
  }
}
