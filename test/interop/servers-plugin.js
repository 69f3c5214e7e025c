import { startEjabberd } from '../servers/ejabberd.js';
import { startPeer } from '../servers/peer.js';
import { landscape } from '../servers/pictures.js';
import { startProsody, WITH_COMMANDS } from '../servers/prosody.js';
import { realFile } from '../servers/real-files.js';
import { startWebLink } from '../servers/web-link.js';

const SERVERS = { Prosody: startProsody, ejabberd: startEjabberd };

/** A page names a picture by its seed. */
function withPictures(entries = {}) {
  const draw = (entry) => ({ ...entry, avatar: entry.avatar && landscape(entry.avatar) });
  return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, draw(entry)]));
}

/** The runner's side of remote.js: starts servers and peers for a page, and passes calls on. */
export function serversPlugin() {
  const running = [];
  const keep = (thing) => ({ ...thing, id: running.push(thing) - 1 });
  const commands = {
    picture: (seed) => landscape(seed).toString('base64'),
    startServer: (name, { accounts, rooms, hasCommands, ...rest }) =>
      SERVERS[name]({
        ...rest,
        ...(hasCommands && { ...WITH_COMMANDS, config: `${WITH_COMMANDS.config}; ${rest.config}` }),
        accounts: withPictures(accounts),
        rooms: withPictures(rooms),
      }).then(keep),
    startPeer: (server, jid) => startPeer(running[server], jid).then(keep),
    startWebLink: (port) => startWebLink(port).then(keep),
    call: (id, method, ...args) => running[id][method](...args),
  };
  return {
    name: 'servers',
    async serve({ path }) {
      const name = /^\/real-files\/(.+)/.exec(path)?.[1];
      return name && { body: await realFile(name) };
    },
    async executeCommand({ command, payload }) {
      if (command !== 'remote') return undefined;
      const [name, ...args] = payload;
      // The runner would log a rejection even where the test expects it.
      try {
        return { value: await commands[name](...args) };
      } catch (error) {
        return { error: error.message };
      }
    },
    serverStop: () => Promise.all(running.map((thing) => thing.stop())),
  };
}
