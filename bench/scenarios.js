import { createHash } from 'node:crypto';
import { CONTACTS, picture } from './roster-server.js';

export const MANY = 10_000;

export const samples = (count) =>
  Array.from({ length: count }, (_, i) => ({
    base64: picture(i).toString('base64'),
    hash: createHash('sha1').update(picture(i)).digest('hex'),
  }));

export async function firstScreen(stage, server, options) {
  const ms = await stage.run('first-screen', 'firstScreen', {
    login: server.login,
    contacts: CONTACTS,
    ...options,
  });
  return { ms, requests: server.takeRequests() };
}

export const scroll = (stage, how) => stage.run('scrolling', how, MANY, samples(1)[0].base64);
