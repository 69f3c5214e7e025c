import xml from '@xmpp/xml';
import '../../dist/elements/message-body/index.js';
import { connect } from './in-memory.js';
import { create, fired, paint, pause, timed, watchLongTasks } from './timing.js';

const FROM = 'c1@localhost/desk';

const shared = ({ url, sha256 }) =>
  `<message from='${FROM}'><file-sharing xmlns='urn:xmpp:sfs:0'><file xmlns='urn:xmpp:file:metadata:0'><name>a.jpg</name><width>1200</width><height>900</height><hash xmlns='urn:xmpp:hashes:2' algo='sha-256'>${sha256}</hash></file><sources><url-data xmlns='http://jabber.org/protocol/url-data' target='${url}'/></sources></file-sharing></message>`;

const allowing = () => connect(undefined, { policy: () => 'allow' });
const add = (file) =>
  document.body.appendChild(create('xmpp-attachment', { stanza: shared(file) }));
const imageIn = (tag) => tag.shadowRoot.querySelector('[part=image]');

/** Milliseconds from making a history to its first paint. One message in ten has a link, and one styling. */
export async function history(kind, count) {
  connect();
  const extras = [' See https://example.org/menu', ' It is *very* good'];
  const texts = Array.from(
    { length: count },
    (_, i) => `Message ${i} says that tea is at four, as always.${extras[i % 10] ?? ''}`,
  );
  const stanzas = texts.map((text) => xml('message', { from: FROM }, xml('body', {}, text)));
  const make = (i) =>
    create(kind, kind === 'p' ? { textContent: texts[i] } : { stanza: stanzas[i] });
  const ms = await timed(() => document.body.append(...texts.map((_, i) => make(i))));
  if (!window.find(`Message ${count - 1} `))
    throw new Error('The last message is not in the page.');
  return ms;
}

/** Milliseconds until a bare script has fetched, hashed and shown a photo. */
export const barePhoto = ({ url }) =>
  timed(async () => {
    const bytes = await (await fetch(url)).arrayBuffer();
    await crypto.subtle.digest('SHA-256', bytes);
    const image = create('img', { src: URL.createObjectURL(new Blob([bytes])), width: 320 });
    await fired(document.body.appendChild(image), 'load');
    await image.decode();
  });

/** The same for the tag; and whether the file, under another URL, is in a second tag's first paint. */
export async function photo(file) {
  allowing();
  const ms = await timed(async () => {
    const tag = add(file);
    await fired(tag, 'xmpp-load');
    await imageIn(tag).decode();
  });
  const again = add({ ...file, url: `${file.url}?again` });
  await paint();
  const isAtOnce = !!imageIn(again)?.naturalWidth;
  await pause(100);
  return { ms, isAtOnce };
}

/** Flings past the photos, and then stops at each screen of them. */
export async function scrollPhotos(files) {
  const { cache } = allowing();
  const tags = files.map(add);
  const loaded = (tag) => tag.state === 'loaded' || fired(tag, 'xmpp-load');
  await loaded(tags[0]);
  const [heapBefore, longTasks] = [await window.liveHeap(), watchLongTasks()];
  for (let y = 0; y < document.body.scrollHeight; y += 8000) {
    scrollTo(0, y + 8000);
    await paint();
  }
  await loaded(tags.at(-1));
  await pause(300);
  const between = files.slice(10, -10);
  const flungPast = between.filter(({ url }) => performance.getEntriesByName(url).length).length;
  for (let i = 0; i < tags.length; i += 3) {
    tags[i].scrollIntoView();
    await Promise.all(tags.slice(i, i + 3).map(loaded));
  }
  const tasks = [...longTasks];
  const heapGrowth = (await window.liveHeap()) - heapBefore;
  return { flungPast, cacheBytes: cache.stats.bytes, heapGrowth, longTasks: tasks };
}

/** A JPEG of noise, in base64. */
export async function noise(width, height, quality) {
  const pixels = new ImageData(width, height);
  for (let i = 0; i < pixels.data.length; i++)
    pixels.data[i] = i % 4 === 3 ? 255 : Math.random() * 256;
  const canvas = create('canvas', { width, height });
  canvas.getContext('2d').putImageData(pixels, 0, 0);
  return canvas.toDataURL('image/jpeg', quality).split(',')[1];
}
