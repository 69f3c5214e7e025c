import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { build } from 'esbuild';
import { HOST } from '../support/system.js';

const CONVERSE = 'test/hosts/node_modules/converse.js/dist';
const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.wasm': 'application/wasm' };
const PAGE = `<!doctype html><link rel="icon" href="data:,">
  <link rel="stylesheet" href="/converse/converse.min.css">
  <script type="module" src="/plugin.js"></script><main></main>`;

/** Serves a page with Converse and plugin.js. */
export async function serveApp() {
  const options = { bundle: true, format: 'esm', write: false };
  const { outputFiles } = await build({ ...options, entryPoints: ['test/converse/plugin.js'] });
  const contentOf = (path) => {
    if (path.startsWith('/converse/')) return readFile(path.replace('/converse', CONVERSE));
    // OMEMO looks for its code beside the page.
    if (path.endsWith('.wasm')) return readFile(CONVERSE + path);
    return path === '/plugin.js' ? outputFiles[0].text : PAGE;
  };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, `http://${HOST}`);
    response.setHeader('Content-Type', TYPES[extname(pathname)] ?? 'text/html');
    try {
      response.end(await contentOf(pathname));
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, HOST), 'listening');
  return { origin: `http://${HOST}:${server.address().port}`, close: () => server.close() };
}
