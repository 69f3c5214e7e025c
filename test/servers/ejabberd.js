import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, HOST, missing } from '../support/system.js';
import {
  DOMAIN,
  GROUP,
  MAX_UPLOAD_BYTES,
  PASSWORD,
  portsFor,
  ROOMS,
  rostersOf,
  Sandbox,
} from './server.js';

const CAPTCHA_SCRIPT = '/usr/share/ejabberd/captcha.sh';

const PLAIN_MODULES = `adhoc admin_extra announce avatar blocking caps carboncopy client_state
  configure disco last muc_admin offline ping privacy private push push_keepalive shared_roster sic
  vcard_xupdate version`.split(/\s+/);

const configuration = (folder, c2sPort, httpPort, maxUpload) => ({
  hosts: [DOMAIN],
  loglevel: 'warning',
  acme: { auto: false },
  s2s_access: 'none',
  acl: { admin: { user: [`admin@${DOMAIN}`] } },
  access_rules: { configure: { allow: 'admin' }, announce: { allow: 'admin' } },
  registration_timeout: 'infinity',
  captcha_cmd: join(folder, 'captcha.sh'),
  captcha_url: `http://${HOST}:${httpPort}/captcha`,
  listen: [
    { ip: HOST, port: c2sPort, module: 'ejabberd_c2s' },
    {
      ip: HOST,
      port: httpPort,
      module: 'ejabberd_http',
      request_handlers: {
        '/xmpp-websocket': 'ejabberd_http_ws',
        '/captcha': 'ejabberd_captcha',
        '/upload': 'mod_http_upload',
      },
    },
  ],
  // These are Debian's modules that need no other listener or server, plus sign-up and uploads.
  modules: {
    ...Object.fromEntries(PLAIN_MODULES.map((name) => [`mod_${name}`, {}])),
    mod_http_upload: {
      access: 'all',
      put_url: `http://${HOST}:${httpPort}/upload`,
      docroot: join(folder, 'uploads'),
      max_size: maxUpload,
      custom_headers: {
        'Access-Control-Allow-Origin': '*',
        'Access-Control-Allow-Methods': 'GET,HEAD,PUT,OPTIONS',
        'Access-Control-Allow-Headers': 'Content-Type',
      },
    },
    mod_muc: { default_room_options: { mam: true } },
    mod_pres_counter: { count: 5, interval: 60 },
    mod_pubsub: {
      plugins: ['flat', 'pep'],
      force_node_config: { 'storage:bookmarks': { access_model: 'whitelist' } },
    },
    mod_register: { captcha_protected: true },
    mod_roster: { versioning: true },
    mod_stream_mgmt: { resend_on_timeout: 'if_offline' },
    mod_vcard: { search: false },
  },
});

const binary = (text) => `<<${JSON.stringify(text)}/utf8>>`;
const element = (name, children, attributes = '') =>
  `{xmlel, ${binary(name)}, [${attributes}], [${children}]}`;
const leaf = (name, text) => element(name, `{xmlcdata, ${binary(text)}}`);

/** Erlang expressions that make the accounts and rooms. */
function* seedExpressions({ accounts = {}, rooms = {} }) {
  const host = binary(DOMAIN);
  for (const [user, contacts] of rostersOf(accounts)) {
    const who = `${binary(user)}, ${host}`;
    const { name, avatar } = accounts[user];
    yield `ok = ejabberd_auth:try_register(${who}, ${binary(PASSWORD)})`;
    for (const other of contacts) {
      const contact = `${binary(other)}, ${host}, ${binary(accounts[other].name ?? '')}`;
      yield `ok = mod_admin_extra:add_rosteritem(${who}, ${contact}, ${binary(GROUP)}, <<"both">>)`;
    }
    const photo = avatar && [leaf('TYPE', 'image/png'), leaf('BINVAL', avatar.toString('base64'))];
    const fields = [name && leaf('FN', name), photo && element('PHOTO', photo)].filter(Boolean);
    const vcard = element('vCard', fields, '{<<"xmlns">>, <<"vcard-temp">>}');
    if (fields.length) yield `mod_vcard:set_vcard(${who}, ${vcard})`;
  }
  for (const [room, { name = room, owner, captcha = false }] of Object.entries(rooms)) {
    const where = `${binary(room)}, ${binary(ROOMS)}`;
    const options = Object.entries({ title: name, persistent: true, captcha_protected: captcha });
    const list = options.map(([key, value]) => `{${binary(key)}, ${binary(`${value}`)}}`);
    yield `ok = mod_muc_admin:create_room_with_opts(${where}, ${host}, [${list}])`;
    if (!owner) continue;
    const ownerJid = binary(`${owner}@${DOMAIN}`);
    yield `ok = mod_muc_admin:set_room_affiliation(${where}, ${ownerJid}, <<"owner">>)`;
  }
}

/** Debian keeps ejabberd's code in the folder for the machine's architecture. */
const findLibraries = () =>
  readdirSync('/usr/lib')
    .filter((name) => name.includes('-linux-'))
    .map((name) => join('/usr/lib', name))
    .find((folder) => readdirSync(folder).some((name) => name.startsWith('ejabberd-')));

/**
 * Starts a private ejabberd on loopback. Registration is behind a CAPTCHA.
 * @param {import('./server.js').Options} options
 */
export async function startEjabberd({ port, maxUpload = MAX_UPLOAD_BYTES, ...seed } = {}) {
  if (!existsSync(CAPTCHA_SCRIPT) || !findProgram('erl') || !findProgram('convert')) {
    throw missing('ejabberd with its CAPTCHA', 'ejabberd imagemagick gsfonts');
  }
  const [c2sPort, httpPort] = await portsFor(port);
  const sandbox = new Sandbox('ejabberd');
  const path = (name) => join(sandbox.folder, name);

  // ejabberd hands the answer to the script that draws it.
  const script =
    `#!/bin/sh\nprintf %s "$1" > '${path('answer')}'\n` + `exec bash ${CAPTCHA_SCRIPT} "$1"\n`;
  writeFileSync(path('captcha.sh'), script, { mode: 0o755 });
  const settings = configuration(sandbox.folder, c2sPort, httpPort, maxUpload);
  writeFileSync(path('ejabberd.yml'), JSON.stringify(settings, null, 2));
  const steps = [...seedExpressions(seed), 'file:write_file("ready", "")'];
  writeFileSync(path('seed.erl'), `${steps.join(',\n')}.\n`);

  // Unlike ejabberdctl, plain erl starts no port mapper and does not switch user.
  const args = ['-noinput', '-mnesia', 'dir', '"db"', '-s', 'ejabberd'];
  const env = {
    ERL_LIBS: findLibraries(),
    EJABBERD_CONFIG_PATH: 'ejabberd.yml',
    EJABBERD_LOG_PATH: 'ejabberd.log',
  };
  const ready = () => existsSync(path('ready'));
  await sandbox.run('erl', [...args, '-eval', 'ok = file:eval("seed.erl")'], env, ready);
  return {
    url: `ws://${HOST}:${httpPort}/xmpp-websocket`,
    c2sPort,
    domain: DOMAIN,
    rooms: ROOMS,
    uploads: `upload.${DOMAIN}`,
    password: PASSWORD,
    /** The answer to the latest challenge. */
    captchaAnswer: () => readFileSync(path('answer'), 'utf8'),
    stop: () => sandbox.stop(),
  };
}
