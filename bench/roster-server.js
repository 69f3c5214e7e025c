import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import WebSocket, { WebSocketServer } from 'ws';
import { landscape } from '../test/servers/pictures.js';
import { startProsody } from '../test/servers/prosody.js';
import { HOST } from '../test/support/system.js';

export const CONTACTS = 1000;
const REPLY_MS = 50;
const PICTURE_BYTES = 8000;

const scenes = Array.from({ length: 20 }, (_, i) => landscape(`${i}`));

/** Decoders stop at a PNG's end, so padding gives each picture its size and its own hash. */
export function picture(index) {
  const bytes = Buffer.alloc(PICTURE_BYTES, `${index} `);
  scenes[index % scenes.length].copy(bytes);
  return bytes;
}

/** A real Prosody with a full roster, behind a relay that counts the requests to contacts and delays
 * their replies. */
export async function startRosterServer() {
  const names = Array.from({ length: CONTACTS }, (_, i) => `c${i}`);
  const prosody = await startProsody({
    accounts: {
      ...Object.fromEntries(names.map((name, i) => [name, { avatar: picture(i) }])),
      me: { contacts: names },
    },
    pluginPath: fileURLToPath(new URL('.', import.meta.url)),
    // The rate limit would be all that is measured.
    without: ['limits'],
    config: 'modules_enabled = { "everyone_online" }',
  });

  let requests = 0;
  const relay = new WebSocketServer({ host: HOST, port: 0 });
  relay.on('connection', (page) => {
    const server = new WebSocket(prosody.url, 'xmpp');
    const opened = once(server, 'open');
    page.on('message', async (data) => {
      if (/^<iq[^>]* to="c\d/.test(data)) requests++;
      await opened;
      server.send(`${data}`);
    });
    server.on('message', (data) => {
      if (/^<iq[^>]* from='c\d/.test(data)) setTimeout(() => page.send(`${data}`), REPLY_MS);
      else page.send(`${data}`);
    });
    page.on('close', () => server.close());
    server.on('close', () => page.close());
  });
  await once(relay, 'listening');

  return {
    login: {
      service: `ws://${HOST}:${relay.address().port}`,
      domain: prosody.domain,
      username: 'me',
      password: prosody.password,
    },
    /** The requests to contacts since this was last called. */
    takeRequests: () => [requests, (requests = 0)][0],
    async stop() {
      relay.close();
      await prosody.stop();
    },
  };
}
