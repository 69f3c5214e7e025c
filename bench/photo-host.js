import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { HOST } from '../test/support/system.js';

/** Another origin, with one large photo, and under each number a small one of its own. */
export async function startPhotoHost(stage) {
  const jpeg = async (...args) => Buffer.from(await stage.run('files', 'noise', ...args), 'base64');
  const [large, small] = [await jpeg(3200, 2400, 0.8), await jpeg(600, 450, 0.9)];
  const numbered = (path) => Buffer.concat([small, Buffer.from(path)]);
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*', 'Cache-Control': 'no-store' });
    response.end(url.startsWith('/large') ? large : numbered(url));
  });
  await once(server.listen(0, HOST), 'listening');
  const origin = `http://${HOST}:${server.address().port}`;
  const describe = (path, bytes) => ({
    url: origin + path,
    size: bytes.length,
    sha256: createHash('sha256').update(bytes).digest('base64'),
  });
  return {
    large: describe('/large', large),
    album: (count) => Array.from({ length: count }, (_, i) => describe(`/${i}`, numbered(`/${i}`))),
    asked,
    stop: () => server.close().closeAllConnections(),
  };
}
