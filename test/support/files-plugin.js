import { createServer } from 'node:http';
import { HOST } from './system.js';

/**
 * A web host on another origin, for the files that a test puts there. A name with `no-cors` in it is
 * served without CORS headers. `/requests/<path>` gives the headers of each request for a path.
 */
export function filesPlugin(port) {
  const [files, requests] = [new Map(), new Map()];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = Buffer.concat(await request.toArray());
    const isRead = method === 'GET' && !url.startsWith('/requests/');
    if (!isRead || !url.includes('no-cors')) {
      for (const name of ['Origin', 'Methods'])
        response.setHeader(`Access-Control-Allow-${name}`, '*');
      response.setHeader('Access-Control-Allow-Headers', '*, Authorization');
    }
    response.setHeader('Cache-Control', 'no-store');
    if (method === 'OPTIONS') return response.end();
    if (!isRead && method === 'GET')
      return response.end(JSON.stringify(requests.get(url.slice('/requests'.length)) ?? []));

    requests.set(url, [...(requests.get(url) ?? []), { method, ...headers }]);
    if (method === 'PUT') files.set(url, { body, type: headers['content-type'] });
    const file = files.get(url);
    const status = /status-(\d+)/.exec(url)?.[1] ?? (isRead ? (file ? 200 : 404) : 201);
    response.writeHead(Number(status), isRead && file?.type ? { 'Content-Type': file.type } : {});
    response.end(isRead ? file?.body : undefined);
  });
  return {
    name: 'files',
    serverStart: () => new Promise((resolve) => server.listen(port, HOST, resolve)),
    serverStop: () => void server.close().closeAllConnections(),
    serve: ({ path }) => (path === '/files-origin.txt' ? `http://${HOST}:${port}` : undefined),
  };
}
