import { expect } from 'chai';
import '../../../src/elements/launch-link/index.js';
import { control, ROOM, says, submit } from '../../helpers/forms.js';
import { handlerFor } from '../../helpers/handler.js';
import { mount, part } from '../../helpers/page.js';

const UNSUPPORTED = 'xmpp:Bot@example.org?pubsub;node=a%2Db;flag#top';

async function clickLink(href) {
  const link = mount('xmpp-launch-link', { href });
  await link.updateComplete;
  part(link, 'link').click();
}

describe('<xmpp-launch-handler> with any link', () => {
  it('gives another app the URI as it was opened or clicked', async () => {
    const { tag } = await handlerFor(` <web+${UNSUPPORTED}>`);
    expect(part(tag, 'link').getAttribute('href')).to.equal(UNSUPPORTED);
    tag.close();
    await clickLink(UNSUPPORTED);
    await tag.updateComplete;
    expect(part(tag, 'link').getAttribute('href')).to.equal(UNSUPPORTED);
  });

  it('gives another app the changed URI if the host has changed the launch', async () => {
    const { tag } = await handlerFor();
    document.addEventListener('xmpp-launch', ({ detail }) => (detail.jid = 'a@b'), { once: true });
    await clickLink(UNSUPPORTED);
    await tag.updateComplete;
    expect(part(tag, 'link').href).to.equal('xmpp:a@b?pubsub;node=a-b;flag=');
  });

  it('reveals misleading characters in a guest, an account and an error', async () => {
    const guests =
      'jid=a@evil.example/%E2%80%AEb@c;jid=b@xn--bcher-kva.example;jid=b@bücher.example';
    const { tag, dialog } = await handlerFor(`xmpp://a@b\u0430nk.example/${ROOM}?invite;${guests}`);
    expect(dialog.textContent)
      .to.contain('Invites a@evil.example/%E2%80%AEb%40c, b@bücher.example.')
      .and.contain('meant for a@xn--bnk-6cd.example.');
    await tag.open('xmpp:a\u202eb@example.org');
    expect(part(tag, 'error').textContent).to.contain('"a%E2%80%AEb"');
  });

  it('truncates the reason why a file cannot be read', async () => {
    const { tag } = await handlerFor(`<${'a'.repeat(60_000)}/>`);
    expect(part(tag, 'error').textContent).to.have.length.below(400);
  });

  it('invites up to 100 guests', async () => {
    const invite = (length) =>
      `xmpp:${ROOM}?invite${Array.from({ length }, (_, at) => `;jid=${at}@b`).join('')}`;
    const { tag, dialog } = await handlerFor(invite(100));
    expect(dialog.textContent).to.contain('99@b.');
    await tag.open(invite(101));
    expect(tag.error).to.include({ code: 'too-large' });
  });

  it('fills a control with up to 4096 characters', async () => {
    const { tag } = await handlerFor(`xmpp:a@b?message;body=${'a'.repeat(4096)}`);
    expect(control(tag, 'body').value).to.have.length(4096);
    for (const key of ['subject', 'body', 'name', 'group', 'nick', 'password']) {
      await tag.open(`xmpp:a@b?message;${key}=${'a'.repeat(4097)}`);
      expect(tag.error, key).to.include({ code: 'too-large' });
    }
  });

  it('XML 1.0 §2.2: refuses a value for which the server would close the stream', async () => {
    const { tag } = await handlerFor('xmpp:a@b?message;body=%09%0D%0A');
    expect(tag.error).to.equal(undefined);
    for (const pair of ['body=%00', 'thread=%1B', 'id=%EF%BF%BF', 'preauth=%08']) {
      await tag.open(`xmpp:a@b?message;${pair}`);
      expect(tag.error, pair).to.include({ code: 'invalid' });
    }
  });

  it('treats parameters named like __proto__ as plain data', async () => {
    const keys = ['__proto__', '__proto__', 'constructor', 'toString', 'then'];
    const { tag, done } = await handlerFor(`xmpp:a@b?${keys.join('=x;')}=x`);
    await says(tag, 'title', 'Chat with a@b');
    await submit(tag, { body: 'Hi' });
    const { params } = await done();
    expect(Object.getPrototypeOf(params)).to.equal(Object.prototype);
    expect(Object.keys(params)).to.deep.equal([...new Set(keys), 'body']);
  });
});
