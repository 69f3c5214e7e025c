import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, freePorts, HOST, missing } from '../support/system.js';
import { lua, writeData } from './prosody-data.js';
import { DOMAIN, PASSWORD, ROOMS, Sandbox } from './server.js';

const configuration = (folder, c2sPort, httpPort, extra, pluginPath) => `
run_as_root = true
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
modules_enabled = {
  "roster", "saslauth", "disco", "ping", "pep", "vcard_legacy", "smacks", "carbons", "mam",
  "websocket", "bosh", "register", "invites", "invites_register",
}
modules_disabled = { "s2s" }
allow_registration = true
registration_invite_only = false
authentication = "internal_plain"
c2s_require_encryption = false
allow_unencrypted_plain_auth = true
consider_websocket_secure = true
consider_bosh_secure = true

VirtualHost "${DOMAIN}"
${extra}

Component "${ROOMS}" "muc"
modules_enabled = { "vcard_muc", "muc_mam" }
muc_room_locking = false
`;

/**
 * Starts a private Prosody on free loopback ports.
 * @param {import('./server.js').Seed & { config?: string, pluginPath?: string }} options
 *   `config` is Lua for the host; `pluginPath` is a folder of more modules.
 */
export async function startProsody({ config = '', pluginPath, ...seed } = {}) {
  const program = findProgram('prosody');
  const modules = program && join(realpathSync(program), '../../lib/prosody/modules');
  if (!program || !['', '.lua'].some((end) => existsSync(`${modules}/mod_vcard_muc${end}`))) {
    throw missing('Prosody with mod_vcard_muc', 'prosody prosody-modules');
  }
  const [c2sPort, httpPort] = await freePorts(2);
  const sandbox = new Sandbox('prosody');
  const file = join(sandbox.folder, 'prosody.cfg.lua');
  writeFileSync(file, configuration(sandbox.folder, c2sPort, httpPort, config, pluginPath));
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
    password: PASSWORD,
    kill: () => sandbox.kill(),
    /** Comes back on the same ports, with the same data. */
    restart: () => sandbox.kill().then(start),
    stop: () => sandbox.stop(),
  };
}
