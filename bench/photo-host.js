import { createCipheriv, createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { realFile } from '../test/servers/real-files.js';
import { HOST } from '../test/support/system.js';

/** Another origin, with a large photo, one of 2 MB and one of 12 megapixels for each number, and an encrypted video. It takes any upload. */
export async function startPhotoHost(stage) {
  const jpeg = async (...args) => Buffer.from(await stage.run('files', 'noise', ...args), 'base64');
  const [large, small] = [await jpeg(3200, 2400, 0.8), await jpeg(2100, 1500, 0.8)];
  const camera = await realFile('photo.jpg');
  const numbered = (path) =>
    Buffer.concat([path.startsWith('/camera') ? camera : small, Buffer.from(path)]);
  const cipher = createCipheriv('aes-256-gcm', Buffer.alloc(32), Buffer.alloc(12));
  const video = Buffer.concat([
    cipher.update(await realFile('video.mp4')),
    cipher.final(),
    cipher.getAuthTag(),
  ]);
  const asked = [];
  const server = createServer(async (request, response) => {
    const { method, url } = request;
    await once(request.resume(), 'end');
    for (const name of ['Origin', 'Methods', 'Headers'])
      response.setHeader(`Access-Control-Allow-${name}`, '*');
    response.setHeader('Cache-Control', 'no-store');
    if (method !== 'GET') return response.end();
    asked.push(url);
    response.end(url.startsWith('/large') ? large : url.endsWith('.mp4') ? video : numbered(url));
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
    camera,
    origin,
    asked,
    stop: () => server.close().closeAllConnections(),
  };
}
