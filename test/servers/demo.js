// `npm run server [-- --captcha]`: a private server to try the tags on. PORT changes its port.
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { startDemo } from './demo-server.js';

const port = Number(process.env.PORT || 5280);

// Exiting stops the server and removes its folder.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());

const PORT_TAKEN = `\
Port ${port} is taken. Another \`npm run server\` may have it, or the Prosody or ejabberd
service that a package starts when you install it. Stop that one, or choose another port:

  PORT=${port + 100} npm run server

Then put the new port in your page's \`service\` too.`;

async function start() {
  const { captcha } = parseArgs({ options: { captcha: { type: 'boolean' } } }).values;
  if (!(Number.isInteger(port) && port > 0 && port < 65536)) {
    throw new Error('PORT must be a number from 1 to 65535.');
  }
  return { captcha, ...(await startDemo({ port, captcha })) };
}

const server = await start().catch((error) => {
  console.error(error.code === 'EADDRINUSE' ? PORT_TAKEN : error.message);
  process.exit(1);
});

const at = (host, names) => names.map((name) => `${name}@${host}`).join(', ');
const CAPTCHAS = `
  CAPTCHAs  Signing up asks for one, and so does guarded@${server.rooms}`;

const program = server.captcha ? 'ejabberd' : 'Prosody';

console.log(`${program} is running, for this computer only. Sign in as me@${server.domain}:

  service: '${server.url}',
  domain: '${server.domain}',
  username: 'me',
  password: '${server.password}',

  Online    ${at(server.domain, server.online)}
  Offline   ${at(server.domain, server.offline)}
  Rooms     ${at(server.rooms, ['tea', 'books'])}${server.captcha ? CAPTCHAS : ''}

Those who are online answer your messages. Ada sends you a text and a photo when you sign in.
Press Enter, and she changes her picture. Ctrl-C stops the server and deletes its data.`);

createInterface(process.stdin).on('line', () =>
  server.changeAvatar().then(() => console.log('Ada has a new picture.'), console.error),
);
