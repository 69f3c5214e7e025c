// Seeds Prosody by writing its data files, which is far quicker than signing in as each account.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DOMAIN, GROUP, PASSWORD, ROOMS, rostersOf } from './server.js';

const DATA = 'urn:xmpp:avatar:data';
const METADATA = 'urn:xmpp:avatar:metadata';
const VCARD4 = 'urn:xmpp:vcard4';
const VCARD4_XML = 'urn:ietf:params:xml:ns:vcard-4.0';

const jidOf = (user) => `${user}@${DOMAIN}`;
const escaped = (name) => name.replace(/[^a-z\d]/gi, (c) => `%${c.charCodeAt(0).toString(16)}`);

/** A value as Lua. An object's `children` become the array part of its table. */
export function lua(value) {
  if (typeof value !== 'object') return JSON.stringify(value);
  const { children = [], ...fields } = Array.isArray(value) ? { children: value } : value;
  const pairs = Object.entries(fields).filter(([, field]) => field !== undefined);
  return `{${[...children.map(lua), ...pairs.map(([k, v]) => `[${lua(k)}]=${lua(v)}`)]}}`;
}

const tag = (name, attr, ...children) => ({ name, attr, children });

/** mod_vcard_legacy keeps a vCard as PEP items. Each is `[node, id, payload]`. */
function pepItems({ name, avatar }) {
  const items = [];
  if (name) {
    const attr = { xmlns: VCARD4_XML };
    items.push([VCARD4, 'current', tag('vcard', attr, tag('fn', attr, tag('text', attr, name)))]);
  }
  if (avatar) {
    const id = createHash('sha1').update(avatar).digest('hex');
    const info = tag('info', { id, type: 'image/png', bytes: `${avatar.length}` });
    items.push([DATA, id, tag('data', { xmlns: DATA }, avatar.toString('base64'))]);
    items.push([METADATA, id, tag('metadata', { xmlns: METADATA }, info)]);
  }
  return items;
}

export function writeData(folder, { accounts = {}, rooms = {}, invitations = [] }) {
  function write(host, path, text) {
    const file = join(folder, escaped(host), path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  const store = (host, path, value) => write(host, `${path}.dat`, `return ${lua(value)};`);

  for (const [user, contacts] of rostersOf(accounts)) {
    const file = escaped(user);
    const entry = (name) => ({ subscription: 'both', groups: { [GROUP]: true }, name });
    const roster = [...contacts].map((other) => [jidOf(other), entry(accounts[other].name)]);
    store(DOMAIN, `accounts/${file}`, { password: PASSWORD });
    store(DOMAIN, `roster/${file}`, Object.fromEntries(roster));

    const nodes = {};
    for (const [name, id, payload] of pepItems(accounts[user])) {
      nodes[name] = { name, config: { access_model: 'open' }, subscribers: {}, affiliations: {} };
      const record = {
        ...payload,
        key: id,
        with: jidOf(user),
        when: Math.floor(Date.now() / 1000),
      };
      write(DOMAIN, `pep_${escaped(name)}/${file}.list`, `item(${lua(record)});\n`);
    }
    store(DOMAIN, `pep/${file}`, nodes);
  }

  const expires = Math.floor(Date.now() / 1000) + 24 * 60 * 60;
  const invitation = { type: 'register', uri: `xmpp:${DOMAIN}?register`, expires };
  const tokens = invitations.map((token) => [token, invitation]);
  store(DOMAIN, 'invite_token', Object.fromEntries(tokens));

  const persistent = {};
  for (const [room, { name, owner, avatar }] of Object.entries(rooms)) {
    const _jid = `${room}@${ROOMS}`;
    const owners = owner && { [jidOf(owner)]: 'owner' };
    persistent[_jid] = true;
    store(ROOMS, `config/${escaped(room)}`, { _jid, _data: { persistent: true, name }, ...owners });
    if (!avatar) continue;
    const photo = [tag('TYPE', {}, 'image/png'), tag('BINVAL', {}, avatar.toString('base64'))];
    const vcard = tag('vCard', { xmlns: 'vcard-temp' }, tag('PHOTO', {}, ...photo));
    store(ROOMS, `vcard_muc/${escaped(room)}`, vcard);
  }
  store(ROOMS, 'persistent', persistent);
}
