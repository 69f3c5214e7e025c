import { expect } from 'chai';
import '../../../src/elements/message-body/index.js';
import '../../../src/elements/media-field/index.js';
import { field, form, media, uri } from '../../helpers/forms.js';
import { inline, plain, rich } from '../../helpers/large-stanzas.js';
import { mount, part, queryAll, reaches, replace } from '../../helpers/page.js';
import { described, png, red } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';
import { webFile } from '../../helpers/web.js';
import { connect } from '../../helpers/wire.js';

describe('media', () => {
  it('is blocked by a policy that throws', async () => {
    replace(console, 'error', () => {});
    const { source } = connect({ policy: ({ url }) => url.length });
    await reaches(
      mount('xmpp-cid-img', { source, stanza: plain('', inline('a', red.base64)) }),
      'blocked',
    );
  });

  it('needs consent again in a tag that is given another picture', async () => {
    const tag = mount('xmpp-cid-img', { src: webFile('photo.jpg') });
    (await until(() => part(tag, 'consent'))).click();
    await reaches(tag, 'loaded');
    tag.src = webFile('photo.jpg');
    await tag.updateComplete;
    expect(tag.state).to.equal('blocked');
  });

  it('has no blob: URL as an SVG, however large', async () => {
    const svg = `<svg xmlns='http://www.w3.org/2000/svg'><!--${' '.repeat(20_000)}--></svg>`;
    const { base64 } = await described(new TextEncoder().encode(svg));
    const tag = mount('xmpp-cid-img', { stanza: plain('', inline('a', base64)) });
    await reaches(tag, 'loaded');
    expect(part(tag, 'image').src).to.match(/^data:/);
  });

  it('is not read from the web past 4 MiB', async () => {
    let sent = 0;
    const pull = (stream) =>
      ++sent > 9 ? stream.close() : stream.enqueue(new Uint8Array(1 << 20));
    replace(window, 'fetch', async () => new Response(new ReadableStream({ pull })));
    const stanza = form(field('a', '', media(uri('audio/wav', 'https://example.org/'))));
    const tag = mount('xmpp-media-field', { source: { policy: () => 'allow' }, stanza });
    await reaches(tag, 'error');
    expect([tag.error.code, sent < 9]).to.eql(['too-large', true]);
  });

  describe('that fills the budget of its stanza', () => {
    const full = png('red', 4096);

    it('leaves no pixels for a picture from the web', async () => {
      const { source } = connect({ policy: () => 'allow' });
      const stanza = rich(
        `<img src='cid:a'/><img src='${webFile('photo.jpg')}'/>`,
        inline('a', (await full).base64),
      );
      const tag = mount('xmpp-message-body', { source, stanza, loading: 'eager' });
      await until(() => queryAll(tag, 'xmpp-cid-img')[1]?.error?.code === 'too-large');
    });

    it('gives them back when it goes', async () => {
      const stanza = plain('', inline('a', (await full).base64) + inline('b', red.base64));
      const tag = mount('xmpp-cid-img', { stanza, cid: 'a', width: 9 });
      await reaches(tag, 'loaded');
      tag.cid = 'b';
      await tag.updateComplete;
      await reaches(tag, 'loaded');
    });
  });
});
