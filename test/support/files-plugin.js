import { createServer } from 'node:http';
import { HOST } from './system.js';

/** By the name of an upload service, the status with which it answers a range from `start` on. */
const RANGES = {
  correct: () => 206,
  'prosody-13': (start) => (start ? 206 : 416),
};

function serve(response, { body, type }, range, faults) {
  const { status = 200, location, ranges, stallAt, breakAt } = faults;
  if (location) return response.writeHead(302, { Location: location }).end();
  const start = Number(/\d+/.exec(range ?? '')?.[0]);
  const code = status === 200 && ranges && range ? RANGES[ranges](start) : status;
  if (code >= 400) return response.writeHead(code).end();

  const offset = code === 206 ? start : 0;
  response.writeHead(code, {
    'Content-Length': body.length - offset,
    ...(type && { 'Content-Type': type }),
    ...(ranges && { 'Accept-Ranges': 'bytes' }),
    ...(code === 206 && { 'Content-Range': `bytes ${start}-${body.length - 1}/${body.length}` }),
  });
  const end = stallAt ?? breakAt;
  if (end === undefined) return response.end(body.subarray(offset));
  response.write(body.subarray(offset, end), () => breakAt && response.destroy());
}

/**
 * A web host on another origin, for the files that a test puts there. A name with `no-cors` in it is
 * served without CORS headers. `/requests/<path>` gives the headers of each request for a path, and
 * a POST of JSON to a path sets its faults.
 */
export function filesPlugin(port) {
  const [files, requests, faultsByUrl] = [new Map(), new Map(), new Map()];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = Buffer.concat(await request.toArray().catch(() => []));
    const isRead = /GET|HEAD/.test(method) && !url.startsWith('/requests/');
    if (!isRead || !url.includes('no-cors')) {
      for (const name of ['Origin', 'Methods'])
        response.setHeader(`Access-Control-Allow-${name}`, '*');
      response.setHeader('Access-Control-Allow-Headers', '*, Authorization');
    }
    const faults = faultsByUrl.get(url) ?? {};
    response.setHeader('Cache-Control', (isRead && faults.cacheControl) || 'no-store');
    if (method === 'POST') faultsByUrl.set(url, JSON.parse(body));
    if (method === 'OPTIONS' || method === 'POST') return response.end();
    if (!isRead && method === 'GET')
      return response.end(JSON.stringify(requests.get(url.slice('/requests'.length)) ?? []));

    const record = { method, ...headers, isOpen: true };
    requests.set(url, [...(requests.get(url) ?? []), record]);
    response.on('close', () => (record.isOpen = false));
    if (faults.isDown) return response.destroy();
    if (isRead && !files.has(url)) return response.writeHead(404).end();
    if (isRead) return serve(response, files.get(url), headers.range, faults);

    files.set(url, { body, type: headers['content-type'] });
    const { status = 201, location, text, stallAt } = faults;
    if (stallAt === undefined)
      response.writeHead(status, location && { Location: location }).end(text);
  });
  return {
    name: 'files',
    serverStart: () => new Promise((resolve) => server.listen(port, HOST, resolve)),
    serverStop: () => void server.close().closeAllConnections(),
    serve: ({ path }) => (path === '/files-origin.txt' ? `http://${HOST}:${port}` : undefined),
  };
}
