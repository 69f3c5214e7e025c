import { expect } from 'chai';
import { latin1 } from '../../../src/bytes/base64.js';
import '../../../src/elements/avatar/index.js';
import '../../../src/elements/media-field/index.js';
import { mayBeShown } from '../../../src/elements/media-field/playable.js';
import { ADA, vCard } from '../../helpers/avatars.js';
import { data, field, form, media, uri } from '../../helpers/forms.js';
import { mount, part } from '../../helpers/page.js';
import { described, file, shown } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';

/** Whether this browser loads the bytes by itself. */
function browserLoads(name, { bytes }, type) {
  const url = URL.createObjectURL(new Blob([bytes], { type }));
  return new Promise((resolve) => {
    const element = Object.assign(document.createElement(name), { preload: 'metadata', src: url });
    element.onload = element.onloadedmetadata = () => resolve(true);
    element.onerror = () => resolve(false);
  }).finally(() => URL.revokeObjectURL(url));
}

async function outcome(tag) {
  await until(() => /loaded|error/.test(tag.state) && !tag.isUpdatePending);
  return tag.error?.code ?? tag.state;
}

const fromText = (text) => described(Uint8Array.from(text, (sign) => sign.charCodeAt(0)));

describe('a picture in a rarer format', () => {
  const types = {
    'os2.bmp': 'image/bmp',
    'v5.bmp': 'image/x-ms-bmp',
    'icon.ico': 'image/vnd.microsoft.icon',
    'photo.jxl': 'image/jxl',
    'photo.tiff': 'image/tiff',
    'photo.heic': 'image/heic',
    'large.avif': 'image/avif',
  };
  for (const [name, type] of Object.entries(types)) {
    it(`shows if the browser can show ${name}`, async () => {
      const picture = await file(name);
      const loads = await browserLoads('img', picture, type);
      const stanza = `<iq type='result' from='${ADA}'>${vCard(picture)}</iq>`;
      const tag = mount('xmpp-avatar', { stanza });
      expect(await outcome(tag)).to.equal(loads ? 'loaded' : 'undecodable');
      if (loads && name !== 'photo.heic') expect(shown(tag)).to.equal('red');
      expect(mayBeShown({ type })).to.equal(true);
    });
  }
});

describe('a sound or a video in a rarer format', () => {
  const matroska = async () => {
    const webm = latin1((await file('clip.webm')).bytes);
    return fromText(webm.replace('\x9f', '\xa3').replace('\x84webm', '\x88matroska'));
  };
  const files = {
    'audio/flac': () => file('silence.flac'),
    'audio/aiff': () => file('silence.aiff'),
    'audio/x-caf': () => file('silence.caf'),
    'audio/wav': () => file('silence.rf64'),
    // Silent frames of AAC, and of MPEG layer II.
    'audio/aac': () => fromText('\xff\xf1\x50\x40\x01\x7f\xfc\0\xc8\0\x07'.repeat(200)),
    'audio/mpeg': () => fromText('\xff\xfd\x14\xc0'.padEnd(96, '\0').repeat(50)),
    'video/x-matroska': matroska,
  };
  for (const [type, make] of Object.entries(files)) {
    it(`plays if the browser can play this ${type}`, async () => {
      const [item, kind] = [await make(), type.slice(0, 5)];
      const loads = await browserLoads(kind, item, type);
      const question = form(field('q', 'text-single', media(uri(type, `cid:${item.cid}`))));
      const stanza = `<message from='${ADA}'>${question}${data(item, type)}</message>`;
      const tag = mount('xmpp-media-field', { stanza });
      expect(await outcome(tag)).to.equal(loads ? 'loaded' : 'undecodable');
      if (loads) expect(part(tag, kind).readyState).to.be.above(0);
    });
  }

  it('is asked for under any of its names', () => {
    const names = {
      'audio/wav': ['audio/x-wav', 'audio/wave', 'audio/vnd.wave'],
      'audio/flac': ['audio/x-flac'],
      'video/mp4': ['video/quicktime', 'video/x-m4v', 'video/3gpp'],
    };
    for (const [usual, others] of Object.entries(names)) {
      if (!document.createElement('video').canPlayType(usual)) continue;
      for (const type of others) expect(mayBeShown({ type }), type).to.equal(true);
    }
  });
});
