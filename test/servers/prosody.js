import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram, HOST, missing } from '../support/system.js';
import { lua, writeData } from './prosody-data.js';
import { DOMAIN, MAX_UPLOAD_BYTES, PASSWORD, portsFor, ROOMS, Sandbox } from './server.js';

/** The modules of Debian's configuration, without TLS, federation and the administrator's shell. */
const STOCK_MODULES = `disco roster saslauth blocklist bookmarks carbons limits pep private smacks
  vcard4 vcard_legacy csi_simple invites invites_adhoc invites_register ping register time uptime
  version admin_adhoc`.split(/\s+/);

/** Web clients and the tests of archives need these too. */
const MORE_MODULES = ['websocket', 'bosh', 'mam'];

const modulesExcept = (without) =>
  [...STOCK_MODULES, ...MORE_MODULES].filter((name) => !without.includes(name));

/** The options that give the server a command with several steps, and let users invite others. */
export const WITH_COMMANDS = {
  pluginPath: fileURLToPath(new URL('.', import.meta.url)),
  config: 'modules_enabled = { "order_tea" }; allow_user_invites = true',
};

const configuration = ({ folder, c2sPort, httpPort, maxUpload, pluginPath, without, config }) => `
run_as_root = true
admins = { "admin@${DOMAIN}" }
data_path = ${lua(folder)}
plugin_paths = { ${lua(pluginPath ?? folder)} }
certificates = ${lua(folder)}
log = { warn = "*console" }
interfaces = { "${HOST}" }
http_interfaces = { "${HOST}" }
c2s_ports = { ${c2sPort} }
http_ports = { ${httpPort} }
https_ports = {}
http_default_host = "${DOMAIN}"
modules_enabled = ${lua(modulesExcept(without))}
limits = { c2s = { rate = "10kb/s" } }
modules_disabled = { "s2s" }
allow_registration = true
registration_invite_only = false
authentication = "internal_plain"
c2s_require_encryption = false
allow_unencrypted_plain_auth = true
consider_websocket_secure = true
consider_bosh_secure = true

VirtualHost "${DOMAIN}"
${config}

Component "${ROOMS}" "muc"
modules_enabled = { "vcard_muc", "muc_mam" }
muc_room_locking = false

Component "upload.${DOMAIN}" "http_file_share"
http_host = "${HOST}"
http_external_url = "http://${HOST}:${httpPort}/"
http_file_share_size_limit = ${maxUpload}
`;

/**
 * Starts a private Prosody on loopback.
 * @param {import('./server.js').Options &
 *   { config?: string, pluginPath?: string, without?: string[] }} options
 *   `config` is Lua for the host; `pluginPath` is a folder of more modules; `without` names
 *   modules to leave out.
 */
export async function startProsody(options = {}) {
  const {
    port,
    maxUpload = MAX_UPLOAD_BYTES,
    config = '',
    pluginPath,
    without = [],
    ...seed
  } = options;
  const program = findProgram('prosody');
  const modules = program && join(realpathSync(program), '../../lib/prosody/modules');
  if (!program || !['', '.lua'].some((end) => existsSync(`${modules}/mod_vcard_muc${end}`))) {
    throw missing('Prosody with mod_vcard_muc', 'prosody prosody-modules');
  }
  const [c2sPort, httpPort] = await portsFor(port);
  const sandbox = new Sandbox('prosody');
  const file = join(sandbox.folder, 'prosody.cfg.lua');
  const settings = { c2sPort, httpPort, maxUpload, pluginPath, without, config };
  writeFileSync(file, configuration({ folder: sandbox.folder, ...settings }));
  writeData(sandbox.folder, seed);

  const boshUrl = `http://${HOST}:${httpPort}/http-bind`;
  const ready = () => fetch(boshUrl, { method: 'HEAD' }).catch(() => false);
  const start = () => sandbox.run(program, ['-F', '--config', file], {}, ready);
  await start();
  return {
    url: `ws://${HOST}:${httpPort}/xmpp-websocket`,
    boshUrl,
    c2sPort,
    domain: DOMAIN,
    rooms: ROOMS,
    uploads: `upload.${DOMAIN}`,
    password: PASSWORD,
    kill: () => sandbox.kill(),
    /** Restarts on the same ports, with the same data. */
    restart: () => sandbox.kill().then(start),
    stop: () => sandbox.stop(),
  };
}
