import { expect } from 'chai';
import '../../../src/elements/launch-link/index.js';
import { control, fill, focused, says, submit } from '../../helpers/forms.js';
import { handlerFor } from '../../helpers/handler.js';
import { create, mount, part, queryAll, record } from '../../helpers/page.js';
import { idle, until } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';
import { sendKeys } from '../../support/commands.js';

const ADA = 'ada@example.org';
const CHAT = `xmpp:${ADA}`;
const FILE = `<jabber><subscribe jid='${ADA}'/></jabber>`;

async function addLink(properties) {
  const tag = mount('xmpp-launch-link', { jid: ADA, ...properties });
  await tag.updateComplete;
  return part(tag, 'link');
}

/** Drops a file, and returns whether a listener handled it. */
function drop(target, file) {
  const event = new Event('drop', { bubbles: true, composed: true, cancelable: true });
  return !target.dispatchEvent(Object.assign(event, { dataTransfer: { files: [file] } }));
}

describe('<xmpp-launch-handler>', () => {
  it('handles a click on a link, and says in a labelled dialog what it will do', async () => {
    const { tag, dialog } = await handlerFor();
    (await addLink()).click();
    const title = await says(tag, 'title', `Chat with ${ADA}`);
    expect(dialog.matches(':modal')).to.equal(true);
    expect(dialog.getAttribute('aria-labelledby')).to.equal(title.id);
    expect(dialog.textContent).to.contain('Signed in as me@example.org');
  });

  for (const online of [true, false]) {
    it(`moves the focus in, and back on Escape, ${online ? 'online' : 'offline'}`, async () => {
      const { tag, dialog } = await handlerFor(undefined, { online });
      const link = await addLink();
      link.focus();
      await sendKeys({ press: 'Enter' });
      await until(() => dialog.open);
      expect(focused()).to.equal(control(tag, 'body'));
      await sendKeys({ press: 'Escape' });
      await until(() => !dialog.open);
      expect(focused()).to.equal(link);
    });
  }

  it("stays open on the Escape that ends an input method's composition", async () => {
    const { tag, dialog } = await handlerFor('xmpp:ada@example.org');
    const init = { key: 'Escape', bubbles: true, cancelable: true };
    const event = new KeyboardEvent('keydown', init);
    control(tag, 'body').dispatchEvent(Object.defineProperty(event, 'keyCode', { value: 229 }));
    expect([dialog.open, event.defaultPrevented]).to.eql([true, true]);
  });

  it('leaves a link to a launch file to the browser, which saves it', async () => {
    const { tag, dialog } = await handlerFor();
    const link = mount('xmpp-launch-link', { jid: 'ada@example.org', format: 'file' });
    let wasPrevented;
    link.addEventListener('click', (event) => {
      wasPrevented = event.defaultPrevented;
      event.preventDefault();
    });
    (await until(() => part(link, 'link'))).click();
    await tag.updateComplete;
    expect([wasPrevented, dialog.open]).to.eql([false, false]);
  });

  it('XEP-0081 §1–3: sends nothing until confirmed, and forgets a cancelled launch', async () => {
    const { tag, wire, dialog, outcomes } = await handlerFor();
    for (const query of [
      'message;body=Hi',
      'subscribe',
      'join',
      'remove',
      'unsubscribe',
      'invite;jid=bo@example.org',
    ]) {
      await tag.open(`${CHAT}?${query}`);
      await idle();
      part(tag, 'cancel').click();
      await tag.updateComplete;
      expect([dialog.open, dialog.textContent.trim()]).to.deep.equal([false, '']);
    }
    expect([wire.sent, outcomes]).to.deep.equal([[], []]);
  });

  it('reports a message sent just before the next launch, and keeps that launch open', async () => {
    const { tag, wire, dialog, done } = await handlerFor(`${CHAT}?message;body=Hi`);
    part(tag, 'submit').click();
    await wire.next();
    await tag.open(FILE);
    expect([(await done()).action, dialog.open]).to.deep.equal(['message', true]);
  });

  it('opens a file as text or a Blob, and a drop', async () => {
    const { tag } = await handlerFor();
    const ways = [
      () => tag.open(FILE),
      () => tag.open(new Blob([FILE])),
      () => drop(document.body, new File([FILE], 'ada.XMPP')),
      () => drop(tag, new File([FILE], 'ada.xml')),
    ];
    for (const open of ways) {
      open();
      await says(tag, 'title', `Add ${ADA}`);
      tag.close();
      await tag.updateComplete;
    }
    expect(drop(document.body, new File([''], 'photo.png'))).to.equal(false);
  });

  it('accepts the drag of a file only if it may be a launch file', async () => {
    await handlerFor();
    const isAccepted = (type) => {
      const dataTransfer = { items: [{ kind: 'file', type }] };
      return !dispatchEvent(
        Object.assign(new Event('dragover', { cancelable: true }), { dataTransfer }),
      );
    };
    const types = ['application/jabber+xml', '', 'image/png'];
    expect(types.map(isAccepted)).to.deep.equal([true, true, false]);
  });

  it('says why a launch cannot be read, and never rejects', async () => {
    const { tag, errors } = await handlerFor('<jabber/>');
    await says(tag, 'error', '0 actions');
    await tag.open(new Blob([new Uint8Array(70_000)]));
    await tag.open(null);
    dispatchEvent(new CustomEvent('xmpp-launch', { detail: { jid: 'a b@example.org' } }));
    await says(tag, 'error', 'localpart');
    const codes = errors.map(({ detail }) => detail.error.code);
    expect(codes).to.deep.equal(['invalid', 'too-large', 'invalid', 'invalid']);
  });

  it('says that an xmpp-launch event with a malformed detail is not a launch', async () => {
    const { tag } = await handlerFor();
    for (const detail of [null, { jid: ADA, params: null }]) {
      dispatchEvent(new CustomEvent('xmpp-launch', { detail }));
      await tag.updateComplete;
      expect(tag.error?.code, JSON.stringify(detail)).to.equal('invalid');
      tag.close();
      await tag.updateComplete;
    }
  });

  it('XEP-0077 §3.2: says that it does not unregister, and links to another app', async () => {
    const { tag, dialog } = await handlerFor('xmpp:example.org?unregister');
    expect(dialog.textContent).to.contain('cannot do “unregister”');
    expect(part(tag, 'link').href).to.equal('xmpp:example.org?unregister');
    expect(part(tag, 'submit')).to.equal(undefined);
  });

  it('lets the host take over single actions', async () => {
    const { tag, dialog } = await handlerFor();
    const takeChats = (event) => event.detail.action === 'chat' && event.preventDefault();
    tag.addEventListener('xmpp-open', takeChats);
    await tag.open(CHAT);
    expect(dialog.open).to.equal(false);

    const link = await addLink({ action: 'subscribe' });
    link.getRootNode().host.addEventListener('xmpp-launch', (event) => event.preventDefault());
    link.click();
    await tag.updateComplete;
    expect(dialog.open).to.equal(false);
    await tag.open(FILE);
    expect(dialog.open).to.equal(true);
  });

  it('leaves links and drops alone once it is removed', async () => {
    const { tag, dialog } = await handlerFor(CHAT);
    tag.remove();
    const launch = new CustomEvent('xmpp-launch', { detail: { jid: ADA }, cancelable: true });
    expect([dialog.open, dispatchEvent(launch)]).to.deep.equal([false, true]);
    expect(drop(document.body, new File([FILE], 'a.xmpp'))).to.equal(false);
  });

  it('says when a link was meant for another account, and writes to its target', async () => {
    const { tag, wire, dialog } = await handlerFor(`xmpp://bo@example.org/${ADA}?message`);
    expect(dialog.textContent).to.contain('meant for bo@example.org');
    await submit(tag, { body: 'Hi' });
    expect((await wire.next()).attrs.to).to.equal(ADA);
  });
});

describe('<xmpp-launch-handler> offline', () => {
  it('XEP-0081 §1–3: asks the host to sign in, then sends what was confirmed', async () => {
    const { tag, wire, connects, done } = await handlerFor(CHAT, { online: false });
    expect(connects.map(({ detail }) => detail.jid)).to.deep.equal([ADA]);
    await submit(tag, { body: 'Hi' });
    await until(() => control(tag, 'body').readOnly);
    wire.listener.online(ME);
    expect((await wire.next()).getChildText('body')).to.equal('Hi');
    await done();
    expect([connects.length, wire.sent.length]).to.deep.equal([1, 1]);
  });

  it('keeps text and focus when the connection comes, and still waits for the user', async () => {
    const { tag, wire, dialog } = await handlerFor(`${CHAT}?message`, { online: false });
    await fill(tag, { body: 'Half a' });
    control(tag, 'body').focus();
    wire.listener.online(ME);
    await until(() => dialog.matches(':modal'));
    await idle();
    expect(focused()).to.include({ name: 'body', value: 'Half a' });
    expect(wire.sent).to.deep.equal([]);
  });

  it('lets the host focus its sign-in form when the connection was lost meanwhile', async () => {
    const { tag, wire } = await handlerFor(CHAT);
    const password = mount('input');
    tag.addEventListener('xmpp-connect', () => password.focus());
    wire.listener.offline();
    await submit(tag, { body: 'Hi' });
    await says(tag, 'status', 'Sign in');
    await idle();
    expect(focused()).to.equal(password);
  });

  it('continues with a source that the host creates at sign-in', async () => {
    const tag = mount('xmpp-launch-handler', {}, create('p'));
    const wire = connect();
    const connects = record(tag, 'xmpp-connect');
    await tag.open(CHAT);
    await submit(tag, { body: 'Hi' });
    queryAll(tag, '[part=status] button')[0].click();
    expect(connects).to.have.length(2);
    tag.source = wire.source;
    expect((await wire.next()).getChildText('body')).to.equal('Hi');
  });

  it('sends nothing after sign-in for a launch that was closed', async () => {
    const { tag, wire } = await handlerFor(CHAT, { online: false });
    await submit(tag, { body: 'Hi' });
    part(tag, 'close').click();
    wire.listener.online(ME);
    await idle();
    expect(wire.sent).to.deep.equal([]);
  });
});
