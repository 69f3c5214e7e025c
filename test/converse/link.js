import { once } from 'node:events';
import WebSocket, { WebSocketServer } from 'ws';
import { HOST } from '../support/system.js';

const CLOSE = '<close xmlns="urn:ietf:params:xml:ns:xmpp-framing"/>';

/** A WebSocket proxy to a private server, which can stall and cut the link as a network does. */
export async function startLink(url) {
  const proxy = new WebSocketServer({ host: HOST, port: 0 });
  const pairs = new Set();
  const link = {
    /** The frames that have reached the server. */
    frames: [],
    /** From now on, the open sockets carry nothing either way. */
    stall: () => pairs.forEach((pair) => (pair.isStalled = true)),
    cut: () => pairs.forEach((pair) => pair.end()),
    /** Ends the sessions on the server, as a long outage does. */
    expire: () => pairs.forEach(({ server }) => server.send(CLOSE)),
    stop() {
      proxy.close();
      link.cut();
    },
  };
  proxy.on('connection', (page) => {
    const server = new WebSocket(url, 'xmpp');
    const opened = new Promise((resolve) => server.on('open', resolve));
    const pair = {
      server,
      end() {
        pairs.delete(pair);
        page.terminate();
        server.terminate();
      },
    };
    pairs.add(pair);
    page.on('message', async (data) => {
      await opened;
      if (pair.isStalled) return;
      link.frames.push(`${data}`);
      server.send(`${data}`);
    });
    server.on('message', (data) => pair.isStalled || page.send(`${data}`));
    // Not even the server's closing gets through a stalled link.
    server.on('close', () => pair.isStalled || pair.end());
    page.on('close', pair.end);
    for (const socket of [page, server]) socket.on('error', pair.end);
  });
  await once(proxy, 'listening');
  return Object.assign(link, { url: `ws://${HOST}:${proxy.address().port}` });
}
