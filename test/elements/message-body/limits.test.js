import { expect } from 'chai';
import '../../../src/elements/media-field/index.js';
import '../../../src/elements/message-body/index.js';
import { field, form, media, uri } from '../../helpers/forms.js';
import { inline, many, plain, rich, SENDER } from '../../helpers/large-stanzas.js';
import { create, mount, part, queryAll, reaches } from '../../helpers/page.js';
import { described, png, red } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

async function show(stanza, { name = 'xmpp-message-body', ...properties } = {}) {
  const wire = connect();
  const tag = mount(name, { stanza, source: wire.source, style: 'width: 300px', ...properties });
  await tag.updateComplete;
  const images = queryAll(tag, 'xmpp-cid-img');
  return { tag, wire, body: part(tag, 'body'), images };
}

const settled = (images) =>
  until(() => images.every(({ state }) => state === 'loaded' || state === 'error'));

describe('a message that is too large to render', () => {
  const limits = {
    nodes: [5000, (n) => `a${many(n, () => '<br/>')}`],
    images: [400, (n) => many(n, (i) => `<img src='cid:${i}'/>`)],
    links: [1000, (n) => many(n, () => "<a href='https://example.org'>a</a>")],
    characters: [100_000, (n) => 'x'.repeat(n)],
    'changes of script': [10_000, (n) => 'א'.repeat(n)],
    fonts: [100, (n) => many(n / 2, (i) => `<span style='font-family: f${i}, g${i}'>x</span>`)],
    levels: [97, (n) => `${'<em>'.repeat(n)}x${'</em>'.repeat(n)}`],
  };
  for (const [name, [limit, content]] of Object.entries(limits)) {
    it(`falls back to its plain text past ${limit} ${name}`, async () => {
      expect((await show(rich(content(Math.floor(limit * 0.6))))).body.textContent).to.not.equal(
        'plain',
      );
      const { tag, body } = await show(rich(content(limit + 2)));
      expect([tag.state, body.textContent]).to.eql(['loaded', 'plain']);
    });
  }

  it('counts all of these against one limit', async () => {
    const content = limits.images[1](240) + limits.nodes[1](3000);
    expect((await show(rich(content))).body.textContent).to.equal('plain');
  });

  it('keeps only 30 combining marks in a row', async () => {
    const pile = (n) => `a${'\u0301'.repeat(n)}b`;
    for (const stanza of [plain(pile(9000)), rich(pile(9000))])
      expect((await show(stanza)).body.textContent).to.equal(pile(30));
  });

  it('falls back from any depth or number of elements, as text or as a DOM element', async () => {
    const deep = (levels) => rich(limits.levels[1](levels));
    const carbon = (message) =>
      `<message><sent xmlns='urn:xmpp:carbons:2'><forwarded xmlns='urn:xmpp:forward:0'>` +
      `${message}</forwarded></sent></message>`;
    const element = new Document().createElement('message');
    element.append(
      Object.assign(element.ownerDocument.createElement('body'), { textContent: 'plain' }),
    );
    for (let i = 0, at = element; i < 200; i++)
      at = at.appendChild(at.ownerDocument.createElement('a'));
    for (const stanza of [deep(30_000), element, carbon(deep(200)), rich('<br/>'.repeat(100_000))])
      expect((await show(stanza)).body.textContent).to.equal('plain');
    const { tag } = await show(deep(200).replace('<body>plain</body>', ''));
    expect(tag.error.code).to.equal('too-large');
  });

  it('falls back to the text of its XHTML where it has no other', async () => {
    const { body } = await show(rich(many(3000, () => 'a<br/>')).replace('<body>plain</body>', ''));
    expect(body.textContent).to.equal('a\n'.repeat(3000).trim());
  });

  it('makes at most 1,000 links, and keeps all of its text', async () => {
    const text = many(6000, (i) => `https://example.org/${i} `);
    const { tag, body } = await show(plain(text));
    expect([queryAll(tag, 'a').length, body.textContent]).to.eql([1000, text]);
    for (const link of queryAll(tag, 'a')) expect(link.href).to.equal(link.textContent);
  });

  it('shows a long log whole, in chunks that end at a line break', async () => {
    const text = many(8000, (i) => `12:00:${i} a line of a log\n`);
    const { body } = await show(plain(text));
    expect(body.textContent).to.equal(text);
    expect(body.children).to.have.length.above(40);
    for (const page of body.children) expect(page.textContent).to.match(/log\n$/);
  });

  it('is not cut inside a character', async () => {
    const { body } = await show(plain(`a${'😀'.repeat(9000)}`));
    for (const page of body.children) expect(page.textContent).to.not.match(/\p{Cs}/u);
  });
});

describe('the pictures of one stanza', () => {
  const flat = Promise.all(['#100', '#200', '#300'].map((color) => png(color, 2800)));

  it('share one budget of pixels, in which a repeated picture counts once', async () => {
    const pictures = await flat;
    const content = many(6, (i) => `<img src='cid:${i % 3}' width='9' height='9'/>`);
    const { tag, images } = await show(
      rich(
        content,
        many(3, (i) => inline(i, pictures[i].base64)),
      ),
    );
    await settled(images);
    expect(images.map(({ error }) => error?.code)).to.eql(
      [0, 0, 1, 0, 0, 1].map((fails) => (fails ? 'too-large' : undefined)),
    );
    tag.loading = 'eager';
    await tag.updateComplete;
    await until(() => queryAll(tag, 'img').length === 4);
  });

  it('share that budget when they are fetched too', async () => {
    const pictures = await flat;
    const { wire, images } = await show(rich(many(3, (i) => `<img src='cid:${i}' alt='${i}'/>`)), {
      loading: 'eager',
    });
    for (const [i, { base64 }] of pictures.entries())
      wire.reply(await wire.next(), inline(i, base64));
    await settled(images);
    expect(images.filter(({ error }) => error?.code === 'too-large')).to.have.length(1);
  });

  it('count an SVG against the budget each time that it is shown', async () => {
    const [{ base64 }] = await flat;
    const svg =
      `<svg xmlns='http://www.w3.org/2000/svg'><image href='data:image/png;` +
      `base64,${base64}'/></svg>`;
    const drawing = await described(new TextEncoder().encode(svg));
    const { images } = await show(
      rich(
        many(3, () => "<img src='cid:a'/>"),
        inline('a', drawing.base64),
      ),
    );
    await settled(images);
    expect(images.map(({ error }) => error?.code).sort()).to.eql([
      'too-large',
      undefined,
      undefined,
    ]);
  });

  it('are requested for at most 32 alternatives', async () => {
    const uris = many(100, (i) => uri('image/png', `cid:${i}`));
    const puzzle = form(field('a', 'text-single', media(uris)));
    const stanza = `<message from='${SENDER}'>${puzzle}</message>`;
    const { tag, wire } = await show(stanza, { name: 'xmpp-media-field' });
    wire.onSend = (iq) => queueMicrotask(() => wire.refuse(iq, 'item-not-found'));
    await reaches(tag, 'error');
    expect(wire.sent).to.have.length(32);
  });

  it('are not requested inside a closed <details> until it is opened', async () => {
    const wire = connect();
    const tag = create('xmpp-message-body', {
      source: wire.source,
      stanza: rich("<img src='cid:a' alt='A'/>"),
    });
    const details = mount('details', {}, tag);
    await idle();
    expect(wire.sent).to.eql([]);
    details.open = true;
    await wire.next();
  });
});

describe("a sender's sizes", () => {
  const sizes = [
    "width='1' height='65535'",
    "width='65535' height='65535'",
    "height='65535'",
    "width='65535'",
    '',
  ];
  const tall = png('red', 2, 4000);

  for (const size of sizes) {
    it(`stay inside the host's box: ${size || 'none but those of the bytes'}`, async () => {
      const data = inline('a', (await tall).base64);
      const tags = [];
      for (const src of ['cid:a', 'cid:silent', 'https://example.org/a.png']) {
        const puzzle = form(field('a', 'text-single', media(uri('image/png', src), size)));
        const stanza = rich(`<img src='${src}' alt='A' ${size}/>`, data);
        tags.push((await show(stanza)).tag);
        tags.push((await show(stanza, { name: 'xmpp-cid-img', style: 'max-width: 300px' })).tag);
        tags.push(
          (await show(plain('', puzzle + data), { name: 'xmpp-media-field', mediaOnly: true })).tag,
        );
      }
      await idle();
      for (const tag of tags) {
        expect(tag.scrollHeight, tag.localName).to.be.at.most(520);
        expect(tag.scrollWidth, tag.localName).to.be.at.most(300);
      }
    });
  }

  it('are overridden by a height that the host sets', async () => {
    const stanza = rich("<img src='cid:a' width='400' height='400'/>", inline('a', red.base64));
    for (const style of ['height: 50px', 'max-height: 50px', '--xmpp-media-max-height: 50px']) {
      const { tag } = await show(stanza, { name: 'xmpp-cid-img', style });
      expect(part(tag, 'image').offsetHeight, style).to.equal(50);
    }
  });

  it("are capped, but the host's own height is not", async () => {
    const { tag } = await show(undefined, {
      name: 'xmpp-cid-img',
      cid: 'a',
      width: 90,
      height: 900,
    });
    expect(tag.offsetHeight).to.equal(900);
  });

  it('XEP-0071 §7.6: leave room for the text, whatever the margins', async () => {
    const { body } = await show(
      rich("<p style='margin-left: 9999px; margin-right: 9999%'>Text</p>"),
    );
    expect(body.firstElementChild.offsetWidth).to.equal(150);
  });
});

describe('XEP-0071 §11.2: a link whose text names another host', () => {
  const link = (text, more = '') => `<a href='https://evil.example/x' ${more}>${text}</a>`;
  const disguises = [
    link('https://bank.example'),
    link('<em>bank</em>.example'),
    link('bank') + link('.') + link('example'),
    `https://${link('bank')}.example`,
    `At ${link("<img src='x' alt='bank.example'/>")}`,
  ];
  for (const content of disguises) {
    it(`shows the real host: ${content}`, async () => {
      const { tag } = await show(rich(content));
      expect(part(tag, 'link-target').textContent).to.equal('(evil.example)');
    });
  }

  it('shows the real host in colours that the sender cannot choose', async () => {
    const { tag } = await show(rich(`<p style='color: transparent'>${link('bank.example')}</p>`));
    expect(getComputedStyle(part(tag, 'link-target')).color).to.equal('rgb(0, 0, 0)');
  });

  it('adds nothing if the text names the link’s own host, or no host', async () => {
    const content =
      `${link('evil.example')} ${link('Read this')}` + `<p>bank.example</p>${link('Here')}`;
    expect(part((await show(rich(content))).tag, 'link-target')).to.equal(undefined);
  });
});
