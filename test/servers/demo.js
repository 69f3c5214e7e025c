// `npm run server`: a private Prosody for Storybook's "Live" story.
import { landscape } from './pictures.js';
import { startProsody } from './prosody.js';

const contacts = {
  ada: { name: 'Ada Byron', avatar: landscape('ada') },
  chidi: { name: 'Chidi Okafor', avatar: landscape('chidi') },
  ines: { name: 'Inês Duarte', avatar: landscape('ines') },
  mei: { name: 'Mei Tanaka', avatar: landscape('mei') },
  omar: { name: 'Omar Haddad', avatar: landscape('omar') },
  tove: { name: 'Tove Lind' },
};

// Exiting stops the server and removes its folder.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());

const server = await startProsody({
  accounts: { me: { name: 'Me', contacts: Object.keys(contacts) }, ...contacts },
  rooms: { tea: { name: 'Tea room', owner: 'me', avatar: landscape('tea') } },
}).catch((error) => {
  console.error(error.message);
  process.exit(1);
});

console.log(`Prosody is running. Type this into Storybook's "Live" story:

  WebSocket address  ${server.url}
  JID                me@${server.domain}
  Password           ${server.password}

Contacts, with the same password: ${Object.keys(contacts).join(', ')}
Room: tea@${server.rooms}

Ctrl-C stops the server and deletes its data.`);
