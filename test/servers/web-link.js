import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { HOST } from '../support/system.js';

/** A TCP proxy to a private server's port, which can go down as a network does. */
export async function startWebLink(port) {
  const sockets = new Set();
  let bytesLeft = Infinity;
  const cut = () => sockets.forEach((socket) => socket.destroy());
  const proxy = createServer((page) => {
    if (bytesLeft <= 0) return page.destroy();
    const server = connect(port, HOST);
    for (const socket of [page, server]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    }
    page.on('close', () => server.destroy());
    page.pipe(server).pipe(page);
    server.on('data', ({ length }) => (bytesLeft -= length) <= 0 && cut());
  });
  await once(proxy.listen(0, HOST), 'listening');
  return {
    port: proxy.address().port,
    /** Goes down once this many more bytes have reached the page. */
    dropAfter: (bytes) => void (bytesLeft = bytes),
    isDown: () => bytesLeft <= 0,
    restore: () => void (bytesLeft = Infinity),
    stop() {
      proxy.close();
      cut();
    },
  };
}
