import xml from '@xmpp/xml';
import '../../dist/elements/message-body/index.js';
import { connect } from './in-memory.js';
import { create, fired, paint, pause, timed } from './timing.js';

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

/** Milliseconds from making a history with a photo in each message to its first paint. */
export function photoHistory(count) {
  connect();
  const make = (i) =>
    create('xmpp-message-body', {
      stanza: shared({ url: `https://up.localhost/${i}.jpg`, sha256: '' }),
    });
  return timed(async () => {
    document.body.append(...Array.from({ length: count }, (_, i) => make(i)));
    await paint();
  });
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

const loaded = (tag) => tag.state === 'loaded' || fired(tag, 'xmpp-load');

/** What the heap has grown by after some work, and the browser's memory at its peak. */
async function weigh(work) {
  const before = await window.liveHeap();
  await window.watchMemory();
  const result = await work();
  return {
    result,
    peak: await window.peakMemory(),
    heapGrowth: (await window.liveHeap()) - before,
  };
}

/** Stops at each screen of rows until `load` has resolved for them. */
async function readThrough(rows, perScreen, load) {
  for (let i = 0; i < rows.length; i += perScreen) {
    rows[i].scrollIntoView();
    await Promise.all(rows.slice(i, i + perScreen).map((row, offset) => load(row, i + offset)));
    await paint();
  }
}

/** Flings past the photos, and then reads through them. */
export async function scrollPhotos(files) {
  allowing();
  performance.setResourceTimingBufferSize(10_000);
  const tags = files.map(add);
  await loaded(tags[0]);
  return weigh(async () => {
    for (let y = 0; y < document.body.scrollHeight; y += 8000) {
      scrollTo(0, y + 8000);
      await paint();
    }
    await loaded(tags.at(-1));
    await pause(300);
    const fetched = files
      .slice(10, -10)
      .filter(({ url }) => performance.getEntriesByName(url).length);
    await readThrough(tags, 3, loaded);
    return `${fetched.length} fetched in a fling past them`;
  });
}

export function bareScrollPhotos(files) {
  const style = 'display: block; width: 320px; height: 270px';
  const images = files.map(({ url }) => create('img', { loading: 'lazy', style, src: url }));
  document.body.append(...images);
  return weigh(() => readThrough(images, 3, (image) => image.complete || fired(image, 'load')));
}

/** Scrolls past the videos, and then plays a moment of each. The host has no TLS. */
export function playVideos(origin, count) {
  const viaHost = (url, init) => fetch(origin + new URL(url).pathname, init);
  connect(undefined, { policy: () => 'allow', fetch: viaHost });
  const tags = Array.from({ length: count }, (_, i) =>
    create('xmpp-attachment', { src: `aesgcm://up.example.org/${i}.mp4#${'0'.repeat(88)}` }),
  );
  document.body.append(...tags);
  const countHeld = () => tags.filter((tag) => tag.shadowRoot.querySelector('video')?.src).length;
  return weigh(async () => {
    await readThrough(tags, 1, loaded);
    const unasked = countHeld();
    await readThrough(tags, 1, async (tag) => {
      await loaded(tag);
      const video = Object.assign(tag.shadowRoot.querySelector('video'), { muted: true });
      await video.play();
      video.pause();
    });
    return `${unasked} fetched before play, ${countHeld()} held at the end`;
  });
}

export async function barePlayVideos(origin, count) {
  const key = await crypto.subtle.importKey('raw', new Uint8Array(32), 'AES-GCM', false, [
    'decrypt',
  ]);
  const video = document.body.appendChild(create('video', { muted: true, width: 320 }));
  return weigh(async () => {
    for (let i = 0; i < count; i++) {
      const sealed = await (await fetch(`${origin}/${i}.mp4`)).arrayBuffer();
      const bytes = await crypto.subtle.decrypt(
        { name: 'AES-GCM', iv: new Uint8Array(12) },
        key,
        sealed,
      );
      URL.revokeObjectURL(video.src);
      video.src = URL.createObjectURL(new Blob([bytes]));
      await video.play();
    }
  });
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
