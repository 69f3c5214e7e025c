// One page for React and Vue, on the server and in the browser.
import { createElement } from 'react';
import { createSSRApp, h } from 'vue';
import 'xmpp-elements';

const jid = 'ada@example.org';

const page = (make, { stanza }) =>
  make(
    'div',
    null,
    make('p', null, make('xmpp-avatar', { jid, stanza }), make('span', null, 'Ada')),
    make(
      'p',
      { id: 'big' },
      make('xmpp-avatar', { name: 'Tove Lind' }, make('b', { slot: 'badge' }, '1')),
    ),
    make('p', null, make('xmpp-avatar', { jid, hidden: true }), make('span', null, 'Nobody')),
    make(
      'p',
      null,
      make('xmpp-cid-img', { width: 120, height: 80, alt: 'Hills' }),
      make('span', null, 'A view'),
    ),
    make('p', null, make('xmpp-launch-link', { jid }, 'Chat'), make('span', null, 'or')),
    make('p', null, make('xmpp-launch-link', { jid, qr: true }, 'Scan'), make('span', null, 'it')),
    make('xmpp-launch-handler', null, make('span', null, 'Drop a file')),
    make('p', null, 'The end'),
  );

export const reactApp = (data) => page(createElement, data);

export const vueApp = (data) =>
  createSSRApp({ render: () => page((tag, props, ...children) => h(tag, props, children), data) });
