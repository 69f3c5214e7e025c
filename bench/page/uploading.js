import { XmppSource } from '../../dist/source/index.js';
import { pause, timed, watchLongTasks } from './timing.js';

const UPLOAD = 'urn:xmpp:http:upload:0';

export async function measure(work) {
  const file = document.querySelector('input')?.files[0];
  await window.watchMemory();
  const longTasks = watchLongTasks();
  const ms = await timed(() => work(file));
  await pause(50);
  return { ms, longTasks: [...longTasks], peak: await window.peakMemory() };
}

/** A server that is its own upload service, and gives every file the same slot. */
export function uploadingSource(url, onSend) {
  let listener;
  const answers = {
    request: `<slot xmlns='${UPLOAD}'><put url='${url}'/><get url='${url}'/></slot>`,
    query: `<query xmlns='http://jabber.org/protocol/disco#info'><feature var='${UPLOAD}'/></query>`,
  };
  const adapter = {
    attach: (given) => ((listener = given).online('me@localhost/web'), () => {}),
    async send({ attrs, children: [{ name }] }) {
      onSend?.();
      listener.receive(`<iq type='result' id='${attrs.id}'>${answers[name]}</iq>`);
    },
  };
  return new XmppSource(adapter, { announce: false });
}

export function upload(url) {
  const source = uploadingSource(url);
  return measure((file) => source.upload(file));
}

/** The browser's own hash is the fastest, but it needs the whole file in memory. */
export const bareUpload = (url) =>
  measure(async (file) => {
    await crypto.subtle.digest('SHA-256', await file.arrayBuffer());
    await fetch(url, { method: 'PUT', body: file });
  });
