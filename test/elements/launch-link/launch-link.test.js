import { expect } from 'chai';
import jsQR from 'jsqr';
import '../../../src/elements/launch-link/index.js';
import { parseLaunch } from '../../../src/launch.js';
import { focused, ROOM, says } from '../../helpers/forms.js';
import { create, mount, part, queryAll, reaches, record, replace } from '../../helpers/page.js';
import { until } from '../../helpers/wait.js';
import { click, sendKeys } from '../../support/commands.js';

const ADA = 'ada@example.org';

async function show(properties, ...children) {
  const tag = mount('xmpp-launch-link', properties, ...children);
  await tag.updateComplete;
  return { tag, link: part(tag, 'link') };
}

/** Clicks a link without navigating, and returns whether the browser would have followed it. */
function isFollowed(link, init) {
  let isFree;
  const stop = (event) => {
    isFree = !event.defaultPrevented;
    event.preventDefault();
  };
  addEventListener('click', stop, { once: true });
  link.dispatchEvent(
    new MouseEvent('click', { bubbles: true, composed: true, cancelable: true, ...init }),
  );
  return isFree;
}

/** Scans a code as it looks on a page of that colour. */
async function scan(svg, background) {
  const text = new XMLSerializer()
    .serializeToString(svg)
    .replace('<svg', '<svg width="400" height="400"');
  const image = create('img', { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  await image.decode();
  const context = create('canvas', { width: 440, height: 440 }).getContext('2d');
  context.fillStyle = background;
  context.fillRect(0, 0, 440, 440);
  context.drawImage(image, 20, 20);
  const { data } = context.getImageData(0, 0, 440, 440);
  return jsQR(data, 440, 440, { inversionAttempts: 'dontInvert' })?.data;
}

describe('<xmpp-launch-link>', () => {
  for (const [action, query, label] of [
    ['message', 'message;type=normal', `Send a message to ${ADA}`],
    [undefined, 'message;type=chat', `Chat with ${ADA}`],
    ['subscribe', 'subscribe', `Add ${ADA} as a contact`],
    ['groupchat', 'join', `Join ${ADA}`],
    ['register', 'register', `Register with ${ADA}`],
  ]) {
    it(`is a real link that says “${label}”`, async () => {
      const { link } = await show({ action, jid: ADA }, '\n ');
      expect(link).to.include({ localName: 'a', href: `xmpp:${ADA}?${query}`, textContent: label });
    });
  }

  it('takes its label from the slot, and has a slot for help', async () => {
    const help = create('small', { slot: 'help' }, 'Get a client');
    const { tag, link } = await show({ jid: ADA }, help);
    expect(link.textContent).to.contain(ADA);
    expect([help.offsetWidth > 0, link.contains(help.assignedSlot)]).to.deep.equal([true, false]);
    const label = tag.appendChild(new Text('Write to us'));
    await until(() => link.contains(label.assignedSlot));
  });

  it('works by keyboard, and fires xmpp-launch', async () => {
    const before = mount('input');
    const { tag, link } = await show({ action: 'groupchat', jid: ROOM });
    const launches = record(document, 'xmpp-launch');
    tag.addEventListener('xmpp-launch', (event) => event.preventDefault());
    before.focus();
    await sendKeys({ press: 'Tab' });
    expect(focused()).to.equal(link);
    await sendKeys({ press: 'Enter' });
    await until(() => launches.length);
    expect(launches[0].detail).to.deep.equal({ action: 'groupchat', jid: ROOM, params: {} });
  });

  it('leaves a click to the browser, unless the page cancels a plain click', async () => {
    const { tag, link } = await show({ jid: ADA });
    expect(isFollowed(link)).to.equal(true);
    tag.addEventListener('xmpp-launch', (event) => event.preventDefault());
    expect([isFollowed(link), isFollowed(link, { ctrlKey: true })]).to.deep.equal([false, true]);
  });

  it('puts a room’s password in the event, and in no label', async () => {
    const { tag, link } = await show({ href: `xmpp:${ROOM}?join;password=hush%3Bup`, qr: true });
    const launches = record(tag, 'xmpp-launch');
    isFollowed(link);
    expect(launches[0].detail.params).to.deep.equal({ password: 'hush;up' });
    const labels = queryAll(tag, '*').map((e) => e.textContent + e.ariaLabel + e.title);
    expect(labels.join()).not.to.contain('hush');
  });

  it('names the domain of an invitation to register, with or without a user name', async () => {
    for (const jid of [ADA, 'example.org']) {
      const { link } = await show({ href: `xmpp:${jid}?register;preauth=t0` });
      expect(link.textContent).to.equal('Register with example.org');
      expect(link.href).to.equal(`xmpp:${jid}?register;preauth=t0`);
    }
  });

  it('XEP-0081 §1: downloads a file of the type application/jabber+xml', async () => {
    const { link } = await show({ action: 'groupchat', jid: 'té@example.org', format: 'file' });
    const [head, content] = link.href.split(',');
    expect(head).to.equal('data:application/jabber+xml;charset=utf-8');
    expect(link.download).to.match(/\.xmpp$/);
    expect(parseLaunch(decodeURIComponent(content))).to.include({
      action: 'groupchat',
      jid: 'té@example.org',
    });
  });

  it('has a code that scans on light and dark pages', async () => {
    const href = `xmpp:t%C3%A9@example.org?roster;preauth=${'t0'.repeat(30)}`;
    const { tag } = await show({ href, qr: true, style: 'color: white; color-scheme: dark' });
    for (const page of ['#fff', '#000']) expect(await scan(part(tag, 'qr'), page)).to.equal(href);
  });

  it('copies the URI', async () => {
    const copied = [];
    replace(navigator, 'clipboard', { writeText: async (text) => copied.push(text) });
    const { tag } = await show({ action: 'groupchat', jid: ROOM, qr: true, format: 'file' });
    part(tag, 'copy').click();
    await says(tag, 'copy', 'Copied');
    expect(copied).to.deep.equal([`xmpp:${ROOM}?join`]);
  });

  it('copies on plain http, where there is no clipboard API', async () => {
    replace(navigator, 'clipboard', undefined);
    const { tag } = await show({ action: 'groupchat', jid: ROOM, qr: true });
    const input = mount('input');
    await click(part(tag, 'copy'));
    await says(tag, 'copy', 'Copied');
    await click(input);
    await sendKeys({ down: 'Control' });
    await sendKeys({ press: 'v' });
    await sendKeys({ up: 'Control' });
    await until(() => input.value === `xmpp:${ROOM}?join`);
  });

  for (const [kind, stanza] of Object.entries({
    direct:
      `<message from='${ADA}/desk'>` +
      `<x xmlns='jabber:x:conference' jid='${ROOM}' password='hush' reason='At five'/>` +
      `</message>`,
    mediated: `<message from='${ROOM}'><x xmlns='http://jabber.org/protocol/muc#user'>
      <invite from='${ADA}/desk'><reason>At five</reason></invite>
      <password>hush</password></x></message>`,
  })) {
    it(`shows a ${kind} invitation`, async () => {
      const { tag, link } = await show({ stanza });
      expect(link.href).to.equal(`xmpp:${ROOM}?join;password=hush`);
      const text = tag.shadowRoot.textContent.replace(/\s+/g, ' ').trim();
      expect(text).to.match(new RegExp(`^${ADA} invites you ?At five ?Join ${ROOM}$`));
    });
  }

  it('reads a launch file from a child script', async () => {
    const xml = `<jabber><subscribe jid='${ADA}'/></jabber>`;
    const page = new Document();
    const script = page.createElementNS(null, 'script');
    script.setAttribute('type', 'application/xml');
    script.append(xml);
    const { link } = await show({}, script);
    expect(link).to.include({
      href: `xmpp:${ADA}?subscribe`,
      textContent: `Add ${ADA} as a contact`,
    });
  });

  it('shows an error and no link until an invalid launch is corrected', async () => {
    const faults = [
      { jid: 'a b@example.org' },
      { href: 'javascript:alert(1)' },
      { href: location.href },
      { jid: ADA, action: 'dance' },
      { stanza: '<message/>' },
    ];
    const errors = record(document, 'xmpp-error');
    for (const properties of faults) {
      const { tag } = await show(properties);
      expect([tag.state, tag.error.code, queryAll(tag, 'a')]).to.deep.equal([
        'error',
        'invalid',
        [],
      ]);
      tag.href = `xmpp:${ADA}`;
      await reaches(tag, 'loaded');
    }
    expect(errors).to.have.length(faults.length);
  });
});
