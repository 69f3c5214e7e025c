import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { missing } from '../support/system.js';

const SCRIPT = fileURLToPath(new URL('peer.py', import.meta.url));

// Debian's packages serve the system's Python, which need not be the first on PATH.
const hasSlixmpp = (program) => spawnSync(program, ['-c', 'import aiohttp, slixmpp']).status === 0;
let python;

/** Signs a slixmpp client in. `call(method, ...args)` runs a method of `Peer` in peer.py. */
export async function startPeer({ c2sPort, password }, jid) {
  python ??= ['/usr/bin/python3', 'python3'].find(hasSlixmpp);
  if (!python) throw missing('slixmpp', 'python3-slixmpp python3-aiohttp');

  const child = spawn(python, [SCRIPT, jid, password, c2sPort]);
  const closed = once(child, 'close');
  const waiting = [];
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  // A write to a peer that has ended shows as the rejection below.
  child.stdin.on('error', () => {});
  createInterface(child.stdout).on('line', (line) => {
    const reply = JSON.parse(line);
    waiting[reply.id](reply);
  });

  async function nextReply() {
    const ended = closed.then(() => ({ error: `ended.\n${log}` }));
    const { result, error } = await Promise.race([new Promise((r) => waiting.push(r)), ended]);
    if (error) throw new Error(`slixmpp: ${error}`);
    return result;
  }

  // The peer signs out and exits when its input closes.
  async function stop() {
    child.stdin.end();
    await closed;
  }

  return {
    jid: await nextReply().catch((error) => stop().then(() => Promise.reject(error))),
    call(method, ...args) {
      child.stdin.write(`${JSON.stringify({ id: waiting.length, method, args })}\n`);
      return nextReply();
    },
    stop,
  };
}
