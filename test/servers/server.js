// What the private Prosody and the private ejabberd share.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePorts, HOST, started } from '../support/system.js';

export const DOMAIN = 'localhost';
export const MAX_UPLOAD_BYTES = 1_000_000;
export const ROOMS = 'conference.localhost';
export const PASSWORD = 'secret';
/** The roster group of every contact. */
export const GROUP = 'Friends';

/**
 * @typedef {Seed & { port?: number, maxUpload?: number }} Options
 *   `port` is for WebSocket and uploads, and is a free one by default. `maxUpload` is in bytes.
 *
 * @typedef {object} Seed
 * @property {Record<string, Account>} [accounts] By user name. Each has the password `PASSWORD`.
 * @property {Record<string, Room>} [rooms] By the name before the `@`.
 * @property {string[]} [invitations] Tokens that each make one account. Prosody only.
 *
 * @typedef {object} Account
 * @property {string} [name]
 * @property {Buffer} [avatar] A PNG.
 * @property {string[]} [contacts] User names. The subscription goes both ways.
 *
 * @typedef {object} Room
 * @property {string} [name]
 * @property {string} [owner] A user name.
 * @property {Buffer} [avatar] A PNG. Prosody only.
 * @property {boolean} [captcha] ejabberd only.
 */

/** Each account's contacts, whichever of the two named the other. */
export function rostersOf(accounts) {
  const rosters = new Map(Object.keys(accounts).map((user) => [user, new Set()]));
  for (const [user, { contacts = [] }] of Object.entries(accounts)) {
    for (const contact of contacts) {
      rosters.get(user).add(contact);
      rosters.get(contact).add(user);
    }
  }
  return rosters;
}

/** A free port for clients on TCP, and one for HTTP. Rejects if the wanted `httpPort` is taken. */
export async function portsFor(httpPort) {
  if (!httpPort) return freePorts(2);
  // A server would start without the port, and the tests would then reach whatever holds it.
  const holder = createServer().listen(httpPort, HOST);
  await once(holder, 'listening');
  const [c2sPort] = await freePorts(1);
  await once(holder.close(), 'close');
  return [c2sPort, httpPort];
}

/** A temporary folder with one server process in it. Neither outlives this process. */
export class Sandbox {
  #child;

  constructor(name) {
    this.folder = mkdtempSync(join(tmpdir(), `${name}-`));
    process.once('exit', this.#remove);
  }

  #remove = () => {
    this.#child?.kill('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  };

  async run(program, args, env, ready) {
    const child = spawn(program, args, { cwd: this.folder, env: { ...process.env, ...env } });
    this.#child = child;
    let output = '';
    const record = (text) => (output = (output + text).slice(-4000));
    child.stdout.on('data', record);
    child.stderr.on('data', record);
    await started(child, ready).catch(async (cause) => {
      await this.stop();
      throw new Error(`${cause.message}\n${output}`, { cause });
    });
  }

  /** Ends the server as a crash does: it closes no stream. */
  async kill() {
    if (this.#child?.kill('SIGKILL')) await once(this.#child, 'exit');
  }

  async stop() {
    await this.kill();
    process.off('exit', this.#remove);
    this.#remove();
  }
}
