// A host's unit tests. `recipes.test.js` runs them with Vitest, under jsdom and happy-dom.
import { render } from '@testing-library/react';
import { afterEach, expect, test, vi } from 'vitest';
import { provideSource, XmppSource } from 'xmpp-elements';
import { memoryAdapter } from 'xmpp-elements/adapters/memory';
import { XmppAvatar } from 'xmpp-elements/react';

const PICTURE = new TextEncoder().encode(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>',
);
const FORM =
  '<x xmlns="jabber:x:data" type="form"><field var="nick" label="Nick"><required/></field></x>';

const adapter = memoryAdapter({ contacts: { 'ada@example.org': PICTURE } });
provideSource(document.body, new XmppSource(adapter, { policy: () => 'allow' }));

const logged = vi.spyOn(console, 'error');
afterEach(() => {
  document.body.replaceChildren();
  expect(logged.mock.calls.splice(0)).toEqual([]);
});

const mount = (name, properties) =>
  document.body.appendChild(Object.assign(document.createElement(name), properties));
const part = (tag, name) => tag.shadowRoot.querySelector(`[part~=${name}]`);

const shows = (tag, state, name, text) =>
  vi.waitFor(() => {
    expect([tag.state, tag.matches(`:state(${state})`)]).toEqual([state, true]);
    expect(part(tag, name).textContent).toContain(text);
  });

test.each([
  ['xmpp-avatar', { jid: 'tove@example.org', name: 'Tove Lind' }, 'empty', 'initials', 'TL'],
  ['xmpp-avatar', { jid: 'ada@example.org' }, 'loaded', 'image', ''],
  ['xmpp-avatar-picker', {}, 'idle', 'choose', 'Choose a picture'],
  ['xmpp-cid-img', { cid: 'a@b', from: 'ada@example.org/desk', alt: 'Tea' }, 'error', 'alt', 'Tea'],
  ['xmpp-message-body', { text: 'Tea at *four*?' }, 'loaded', 'body', 'Tea at *four*?'],
  ['xmpp-attachment', { src: 'https://example.org/menu.pdf' }, 'loaded', 'name', 'menu.pdf'],
  ['xmpp-media-field', { stanza: FORM, var: 'nick' }, 'empty', 'label', 'Nick'],
  ['xmpp-data-form', { stanza: FORM }, 'loaded', 'submit', 'Submit'],
  ['xmpp-command', { jid: 'example.org' }, 'loaded', 'command', 'tea'],
  ['xmpp-launch-link', { jid: 'ada@example.org', qr: true }, 'loaded', 'link', 'ada@example.org'],
])('%s shows its text and its state', (name, properties, ...expected) =>
  shows(mount(name, properties), ...expected),
);

test('a form checks and submits its answers', async () => {
  const form = mount('xmpp-data-form', { stanza: FORM });
  const submitted = vi.fn();
  form.addEventListener('xmpp-submit', ({ detail }) => submitted(`${detail.form}`));
  await form.updateComplete;
  part(form, 'submit').click();
  await shows(form, 'loaded', 'problem', 'Fill in');
  const input = Object.assign(form.shadowRoot.querySelector('input'), { value: 'Ada' });
  input.dispatchEvent(new Event('input', { bubbles: true }));
  part(form, 'submit').click();
  await vi.waitFor(() => expect(submitted).toHaveBeenCalledWith(expect.stringContaining('Ada')));
});

test('the launch handler opens', async () => {
  const handler = mount('xmpp-launch-handler');
  await handler.open('xmpp:ada@example.org?message');
  await vi.waitFor(() => expect(part(handler, 'title').textContent).toContain('ada@example.org'));
  expect(handler.shadowRoot.querySelector('dialog').open).toBe(true);
});

test('the picker uploads, and the viewer opens what it sent', async () => {
  const [picker, viewer] = [mount('xmpp-file-picker'), mount('xmpp-viewer')];
  picker.add([new File([PICTURE], 'dot.svg', { type: 'image/svg+xml' })]);
  await shows(picker, 'ready', 'name', 'dot.svg');
  let attachment;
  picker.addEventListener(
    'xmpp-upload',
    ({ detail }) => (attachment = mount('xmpp-attachment', { src: detail.url })),
  );
  await picker.upload();
  expect(picker.error).toBeUndefined();
  await shows(attachment, 'loaded', 'name', 'dot.svg');
  part(attachment, 'view').click();
  await shows(viewer, 'open', 'name', 'dot.svg');
  viewer.close();
});

test('a React component gets its props', async () => {
  const { container } = render(<XmppAvatar jid="tove@example.org" name="Tove Lind" />);
  await shows(container.firstChild, 'empty', 'initials', 'TL');
});
