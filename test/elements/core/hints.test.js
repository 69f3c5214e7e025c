import { expect } from 'chai';
import { stropheAdapter } from '../../../src/adapters/strophe.js';
import { xmppJsAdapter } from '../../../src/adapters/xmpp-js.js';
import { provideSource, XmppSource } from '../../../src/index.js';
import { ADA } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { cleanUp, mount, reaches, replace } from '../../helpers/page.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

describe('the console', () => {
  let lines;
  beforeEach(() => {
    lines = [];
    replace(console, 'warn', (line) => line.startsWith('xmpp-elements: ') && lines.push(line));
  });
  async function onlyLine() {
    await until(() => lines.length);
    await idle();
    expect(lines).to.have.length(1);
    return lines[0];
  }

  // This test runs first, since each hint is logged only once in a page.
  it('stays silent for tags that need no source, get one late, or leave', async () => {
    const clock = fakeTimeouts();
    mount('xmpp-avatar', { name: 'Ada' });
    mount('xmpp-message-body', { text: '[object Object]' });
    const [late, gone] = [1, 2].map(() => mount('xmpp-avatar', { jid: ADA }));
    await reaches(gone, 'loading');
    gone.remove();
    cleanUp(provideSource(late, connect().source));
    await clock.advance(2500);
    expect(lines).to.eql([]);
  });

  it('says once that tags have timed out waiting for a source', async () => {
    const clock = fakeTimeouts();
    const tags = [1, 2].map(() => mount('xmpp-avatar', { jid: ADA }));
    await clock.advance(2000);
    await reaches(tags[1], 'error');
    expect(await onlyLine()).to.include('provideSource');
  });

  it('says once that an object came as an attribute', async () => {
    mount('xmpp-avatar').setAttribute('source', {});
    mount('xmpp-message-body').setAttribute('stanza', {});
    expect(await onlyLine())
      .to.include('<xmpp-avatar source>')
      .and.include('xmpp-elements/react');
  });

  it('says once that an adapter got no connection', async () => {
    expect(() => xmppJsAdapter({ service: 'wss://example.org' })).to.throw('xmppJsAdapter');
    expect(() => stropheAdapter(undefined)).to.throw('stropheAdapter');
    expect(await onlyLine()).to.include('what client() returns');
  });

  it('says that a source got no adapter', async () => {
    expect(() => new XmppSource({ send() {} })).to.throw();
    expect(await onlyLine()).to.include('xmppJsAdapter(client)');
  });
});
