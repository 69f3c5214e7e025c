import { ADA, avatar, serveVCards } from './avatars.js';
import { cleanUp } from './page.js';
import { red, shows } from './pictures.js';
import { idle, until } from './wait.js';
import { connect } from './wire.js';

export const NAME = 'xmpp-elements';

export const done = (request) =>
  new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));

const exists = async () => (await indexedDB.databases()).some(({ name }) => name === NAME);

/** Works on the stores as any other program would. */
export async function onDisk(work) {
  // Opening the database before the source does would create it with no stores.
  await until(exists);
  const db = await done(indexedDB.open(NAME));
  const names = [...db.objectStoreNames];
  const tx = db.transaction(names, 'readwrite');
  const result = await work(Object.fromEntries(names.map((name) => [name, tx.objectStore(name)])));
  await new Promise((resolve) => (tx.oncomplete = resolve));
  db.close();
  return result;
}

export const keysIn = (name) => onDisk((stores) => done(stores[name].getAllKeys()));

export async function deleteDatabase() {
  // A source of the last test may still have writes waiting, which create the database again.
  do {
    await done(indexedDB.deleteDatabase(NAME));
    await idle();
  } while (await exists());
}

/** Until the test ends, another connection blocks an upgrade, and so every later open. */
export async function blockDatabase() {
  const stubborn = await done(indexedDB.open(NAME));
  const upgrade = indexedDB.open(NAME, stubborn.version + 1);
  cleanUp(async () => {
    stubborn.close();
    (await done(upgrade)).close();
  });
}

/** A first visit, on which Ada showed as red. */
export async function visit() {
  const wire = connect({ persist: true });
  serveVCards(wire, { [ADA]: red });
  const tag = avatar(wire);
  await shows(tag, 'red');
  await until(async () => (await keysIn('notes')).length && (await keysIn('content')).length);
  tag.remove();
  return wire;
}
