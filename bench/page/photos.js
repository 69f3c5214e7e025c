import '../../dist/elements/file-picker/index.js';
import '../../dist/elements/viewer/index.js';
import { connect } from './in-memory.js';
import { create, fired, paint } from './timing.js';
import { measure, uploadingSource } from './uploading.js';

const add = (name, properties) => document.body.appendChild(create(name, properties));

async function scaled(file) {
  const options = { resizeWidth: 1920, resizeHeight: 1440, resizeQuality: 'high' };
  const picture = await createImageBitmap(file, options);
  const canvas = new OffscreenCanvas(1920, 1440);
  canvas.getContext('2d').drawImage(picture, 0, 0);
  picture.close();
  return canvas.convertToBlob({ type: 'image/jpeg', quality: 0.85 });
}

/** The source prepares a photo before it looks for a service, so its first stanza marks the end. */
export async function prepare(url) {
  let onSend;
  const source = uploadingSource(url, () => onSend());
  await import('../../dist/source/file/upload.js');
  return measure((file) => {
    const stop = new AbortController();
    source
      .upload(file, { stripMetadata: true, maxSide: 1920, signal: stop.signal })
      .catch(() => {});
    return new Promise((resolve) => (onSend = () => resolve(stop.abort())));
  });
}

export const barePrepare = () => measure(scaled);

export const pick = (url, count) =>
  measure(async (file) => {
    const picker = add('xmpp-file-picker', { source: uploadingSource(url) });
    picker.add(Array(count).fill(file));
    await picker.upload();
    if (picker.files.length) throw picker.error;
  });

export const barePick = (url, count) =>
  measure(async (file) => {
    for (let i = 0; i < count; i++) await fetch(url, { method: 'PUT', body: await scaled(file) });
  });

/** Steps through photos in the viewer, and waits for each to be painted. */
export async function view(origin, count) {
  connect(undefined, { policy: () => 'allow' });
  const viewer = add('xmpp-viewer');
  const tags = Array.from({ length: count }, (_, i) =>
    add('xmpp-attachment', { src: `${origin}/camera/${i}.jpg` }),
  );
  await fired(tags[0], 'xmpp-load');
  return measure(async () => {
    viewer.open(tags[0]);
    for (let i = 0; i < count; i++) {
      const image = () => viewer.shadowRoot.querySelector('.slide:not([inert]) [part=image]');
      while (!image()?.naturalWidth) await paint();
      await paint();
      await paint();
      viewer.shadowRoot.querySelector('[part=next]').click();
      await viewer.updateComplete;
    }
  });
}

export const bareView = (origin, count) =>
  measure(async () => {
    const image = add('img', { style: 'width: 100%' });
    for (let i = 0; i < count; i++) {
      const blob = await (await fetch(`${origin}/camera/${i}.jpg`)).blob();
      URL.revokeObjectURL(image.src);
      image.src = URL.createObjectURL(blob);
      await fired(image, 'load');
      await paint();
      await paint();
    }
  });
