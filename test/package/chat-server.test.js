// `npm run server`, as its user meets it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { xml } from '@xmpp/client';
import { signIn } from '../servers/friend.js';
import { freePorts, HOST } from '../support/system.js';

const SCRIPT = fileURLToPath(new URL('../servers/demo.js', import.meta.url));

const run = (env, ...args) =>
  spawn(process.execPath, [SCRIPT, ...args], { env: { ...process.env, ...env } });

async function complaintOf(child) {
  const [complaint, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  assert.equal(code, 1);
  return complaint;
}

describe('npm run server', { timeout: 60_000 }, () => {
  for (const args of [[], ['--captcha']]) {
    it(`prints an account whose friends answer ${args}`.trim(), async (t) => {
      const [PORT] = await freePorts(1);
      const child = run({ PORT }, ...args);
      t.after(() => child.kill());
      child.stderr.pipe(process.stderr);
      const [output] = await once(child.stdout, 'data');
      const printed = (name) => new RegExp(`${name}: '(.*)'`).exec(output)[1];
      const [url, domain, password] = ['service', 'domain', 'password'].map(printed);
      assert.equal(url, `ws://${HOST}:${PORT}/xmpp-websocket`);

      const { xmpp, say } = await signIn({ url, domain, password }, printed('username'));
      const stanzas = on(xmpp, 'stanza');
      async function next(pattern) {
        for (;;) {
          const match = pattern.exec((await stanzas.next()).value[0]);
          if (match) return match;
        }
      }
      await xmpp.send(xml('presence'));
      const [, photo] = await next(/<url>(.*)<\/url>/);
      assert.equal((await fetch(photo)).headers.get('Content-Type'), 'image/png');
      await say('chidi@localhost', 'chat', 'Hello');
      await next(/from="chidi@.*Tea at four/s);

      const vcard = () => xmpp.iqCaller.get(xml('vCard', 'vcard-temp'), 'ada@localhost');
      const picture = async () => (await vcard()).getChild('PHOTO').getChildText('BINVAL');
      const before = await picture();
      child.stdin.write('\n');
      await once(child.stdout, 'data');
      assert.notEqual(await picture(), before);
      await xmpp.stop();
    });
  }

  it('says what to do when the port is taken', async (t) => {
    const other = createServer().listen(0, HOST);
    t.after(() => other.close());
    await once(other, 'listening');
    const complaint = await complaintOf(run({ PORT: other.address().port }));
    assert.match(complaint, /is taken.*PORT=\d+ npm run server/s);
  });

  it('says what to install', async () => {
    assert.match(await complaintOf(run({ PATH: '' })), /apt-get install prosody/);
    assert.match(await complaintOf(run({ PATH: '' }, '--captcha')), /apt-get install ejabberd/);
  });
});
