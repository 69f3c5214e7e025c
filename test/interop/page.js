// A page that uses the library as the README says: xmpp.js, a source, and tags below a provider.
import xml from '@xmpp/xml';
import { ContentCache, provideSource, XmppSource } from '../../src/index.js';
import { click, sendKeys } from '../support/commands.js';
import { afterTest, until } from './helpers.js';
import { xmppJsHost } from './hosts.js';
import { hashOf } from './remote.js';

const MUC = 'http://jabber.org/protocol/muc';

/** Creates a page that is not signed in yet. */
export function createPage(server, { jid = server.me, resource, ...options } = {}) {
  const host = xmppJsHost(server, jid, resource);
  const { client } = host;
  const source = new XmppSource(host.adapter(), { cache: new ContentCache(), ...options });
  const root = document.body.appendChild(document.createElement('main'));
  provideSource(root, source);
  afterTest(() => {
    root.remove();
    source.dispose();
  });

  const stanzas = [];
  client.on('stanza', (stanza) => stanzas.push(stanza));
  const next = (matches) =>
    until(() => {
      const index = stanzas.findIndex(matches);
      return index >= 0 && stanzas.splice(index, 1)[0];
    }, matches);

  return {
    ...host,
    source,
    root,
    /** Waits for a received stanza that matches, and removes it from the queue. */
    next,
    add: (tag, properties) =>
      root.appendChild(Object.assign(document.createElement(tag), properties)),
    async signIn(beforeSignIn) {
      await host.connect(beforeSignIn);
      await client.send(xml('presence', {}, xml('status', {}, 'At work')));
      await next((stanza) => stanza.is('presence') && stanza.attrs.from === `${client.jid}`);
    },
    join: (room, nick = 'me') =>
      client.send(xml('presence', { to: `${room}/${nick}` }, xml('x', { xmlns: MUC }))),
    joined: (room, nick = 'me') =>
      next(
        ({ name, attrs }) => name === 'presence' && attrs.from === `${room}/${nick}` && !attrs.type,
      ),
  };
}

export async function openPage(server, options) {
  const page = createPage(server, options);
  await page.signIn();
  return page;
}

/** The first match below a node, through shadow roots. */
export function find(node, selector) {
  for (const root of [node.shadowRoot, node].filter(Boolean)) {
    for (const element of root.querySelectorAll('*')) {
      const found = element.matches(selector)
        ? element
        : element.shadowRoot && find(element, selector);
      if (found) return found;
    }
  }
  return undefined;
}

export const appears = (node, selector) => until(() => find(node, selector), selector);

const enabledPart = (tag, part) =>
  appears(tag, `[part~=${part}]:not(:disabled, [aria-disabled=true])`);

/** Clicks a tag's part with the real mouse, once it can be clicked. */
export const press = async (tag, part) => click(await enabledPart(tag, part));

/** Types into a tag's controls, by name, with the real keyboard. */
export async function fill(tag, values) {
  for (const [name, text] of Object.entries(values)) {
    const control = await appears(tag, `[name="${name}"], [var="${name}"]`);
    const input = find(control, 'input') ?? control;
    input.focus();
    input.select();
    await sendKeys({ type: text });
  }
}

const focused = (root = document) =>
  root.activeElement?.shadowRoot?.activeElement
    ? focused(root.activeElement.shadowRoot)
    : root.activeElement;

/** Presses Tab until the focus is on a match that holds `text`, and then types `keys`. */
export async function tabTo(selector, { text = '', keys }) {
  await until(async () => {
    if (focused().matches(selector) && focused().textContent.includes(text)) return true;
    await sendKeys({ press: 'Tab' });
  }, `the focus on ${selector} ${text}`);
  await sendKeys({ type: keys });
}

export const alertIn = (tag, words) =>
  until(() => find(tag, '[part~=error]')?.textContent.includes(words), `the error "${words}"`);

/** The SHA-1 of the image that a tag shows. */
export async function shownBy(tag) {
  const image = find(tag, 'img[part~=image]');
  if (!image?.complete || !image.naturalWidth) return undefined;
  // The URL is revoked if the picture changes meanwhile.
  const response = await fetch(image.src).catch(() => undefined);
  return response && hashOf(await response.blob());
}

export const shows = (tag, hash) =>
  until(async () => (await shownBy(tag)) === hash, `<${tag.localName}> to show ${hash}`);

export const showsInitials = (avatar) =>
  until(() => avatar.state === 'empty' && find(avatar, '[part~=initials]'));

/** Clicks a link. `confirm` fills in the dialog and submits; `done` is the event's detail. */
export async function launch(page, properties) {
  const handler = page.add('xmpp-launch-handler');
  let outcome;
  handler.addEventListener('xmpp-done', ({ detail }) => (outcome = detail));
  await press(page.add('xmpp-launch-link', properties), 'link');
  await appears(handler, 'dialog[open]');
  return {
    handler,
    async confirm(values = {}) {
      await fill(handler, values);
      // A click could miss, since the roster's reply adds a row for each group and moves the button.
      (await enabledPart(handler, 'submit')).focus();
      await sendKeys({ press: 'Enter' });
    },
    done: () => until(() => outcome),
  };
}
