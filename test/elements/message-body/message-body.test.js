import { expect } from 'chai';
import fc from 'fast-check';
import '../../../src/elements/message-body/index.js';
import { data, says } from '../../helpers/forms.js';
import { mount, part, queryAll, reaches, record } from '../../helpers/page.js';
import { capture, red, shown } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { wasFetched, webFile } from '../../helpers/web.js';
import { connect } from '../../helpers/wire.js';
import { takeViolations } from '../../support/violations.js';

const ADA = 'ada@example.org/desk';
const xhtml = (content, attributes = '') =>
  `<body xmlns='http://www.w3.org/1999/xhtml' ${attributes}>${content}</body>`;
const message = (bodies) =>
  `<message from='${ADA}'><body>plain</body>` +
  `<html xmlns='http://jabber.org/protocol/xhtml-im'>${bodies}</html></message>`;
const rich = (content) => message(xhtml(content));

async function show(stanza, properties) {
  const wire = connect();
  const tag = mount('xmpp-message-body', { stanza, source: wire.source, ...properties });
  await tag.updateComplete;
  return { tag, wire, body: part(tag, 'body') };
}

describe('<xmpp-message-body>', () => {
  for (const name of ['slixmpp-message-xhtml-bob', 'prosody-carbon-received-bob']) {
    it(`XEP-0071 §5: shows ${name} with its image, with no connection`, async () => {
      const tag = mount('xmpp-message-body', { stanza: await capture(name) });
      await until(() => shown(tag));
      expect(part(tag, 'body').textContent).to.contain('Look');
    });
  }

  it('XEP-0071 §5: asks the sender for a cid, with alt in its place until it comes', async () => {
    const { tag, wire } = await show(
      rich(`<img src='cid:${red.cid}' alt='A spot' width='40' height='20'/>`),
    );
    const request = await wire.next();
    expect(request.attrs.to).to.equal(ADA);
    await says(tag, 'alt', 'A spot');
    wire.reply(request, data(red));
    await until(() => shown(tag) === 'red');
    expect(part(tag, 'image')).to.include({ alt: 'A spot', offsetWidth: 40, offsetHeight: 20 });
  });

  it('XEP-0071 §5: takes the body in the reader’s language', async () => {
    const bodies = xhtml('Tea', `xml:lang='en'`) + xhtml('Tee', `xml:lang='de'`);
    const { body } = await show(message(bodies), { lang: 'de-AT' });
    expect(body).to.include({ textContent: 'Tee', lang: 'de' });
  });

  it('XEP-0071 §11: loads a web image only after consent, and no other scheme at all', async () => {
    const url = webFile('photo.jpg');
    const inline = `<img src='ftp://example.org/a.png' alt='Not shown'/>`;
    const { tag, body } = await show(rich(`<img src='${url}'/>${inline}`));
    const button = await says(tag, 'consent', location.host);
    await idle();
    expect([wasFetched(url), body.textContent]).to.deep.equal([false, 'Not shown']);
    button.click();
    await until(() => shown(tag));
    expect(part(tag, 'image').referrerPolicy).to.equal('no-referrer');
  });

  it('XEP-0071 §7.6–7.8: keeps allowed markup, and only the text of the rest', async () => {
    const { body } = await show(
      rich(`<marquee>A</marquee><p id='x' style='COLOR: red; position: fixed'><em>B</em><br/></p>
        <a href='javascript:alert(1)'>C</a><a href='mailto:a@example.org'>D</a>
        <em xmlns='urn:else'>E</em>`),
    );
    expect(queryAll(body, '*').map(({ localName }) => localName)).to.deep.equal([
      'p',
      'em',
      'br',
      'a',
    ]);
    expect(body.textContent.replace(/\s/g, '')).to.equal('ABCDE');
    expect(body.querySelector('p').getAttributeNames()).to.deep.equal(['style']);
    expect(body.querySelector('p').style.cssText).to.equal('color: red;');
    expect(part(body, 'link').href).to.equal('mailto:a@example.org');
  });

  it('shows a plain body with its line breaks and links, and its markup as text', async () => {
    const url = `${location.origin}/a_(b)`;
    const text = `One\n  (${url}), [${url}].\n<b>xmpp:a@example.org.`;
    const { tag, body } = await show(`<message><body><![CDATA[${text}]]></body></message>`);
    expect(body.innerText).to.equal(text);
    const links = queryAll(tag, 'a');
    expect(links.map(({ href }) => href)).to.deep.equal([url, url, 'xmpp:a@example.org']);
    expect(links[0].rel).to.contain('noreferrer');
  });

  it('falls back to the plain body, then to nothing, and fails for an error', async () => {
    const { tag, body } = await show(rich(' '));
    expect(body.textContent).to.equal('plain');
    tag.stanza = '<message/>';
    await reaches(tag, 'empty');
    const errors = record(tag, 'xmpp-error');
    tag.stanza = `<message type='error'><body>An echo</body></message>`;
    await reaches(tag, 'error');
    expect([errors.length, part(tag, 'body')]).to.deep.equal([1, undefined]);
  });

  it('logs an exception from the source, and still shows the text', async () => {
    const source = {
      isRoom() {
        throw new TypeError('A bug in the host');
      },
    };
    const file = "<x xmlns='jabber:x:oob'><url>https://example.org/a.pdf</url></x>";
    const stanza = `<message from='${ADA}'><body>Hi</body>${file}</message>`;
    const { body } = await show(stanza, { source });
    expect(body.textContent).to.equal('Hi');
    expect((await takeViolations()).join()).to.contain('A bug in the host');
  });

  it('fires xmpp-launch for a click on an xmpp: link', async () => {
    const { tag } = await show(rich(`<a href='xmpp:tea@example.org?join'><em>Join</em></a>`));
    const launches = record(tag, 'xmpp-launch');
    tag.addEventListener('xmpp-launch', (event) => event.preventDefault());
    queryAll(tag, 'em')[0].click();
    expect(launches[0].detail).to.include({ action: 'groupchat', jid: 'tea@example.org' });
  });

  it('lets no input run script, make a request or style outside the box', async function () {
    this.timeout(60_000);
    const trackedUrl = webFile('photo.jpg');
    const pick = (list) => fc.constantFrom(...list.split('|'));
    const url = pick(
      `${trackedUrl}|javascript:alert(1)| JaVa&#9;script:x|data:text/html,x|//x|/|cid:x`,
    );
    const declaration = fc.tuple(
      pick(
        'color|background-color|background|font-family|font-size|margin-left|margin-right|' +
          'margin-top|position|text-decoration|transform|--x|c\\6flor',
      ),
      pick(
        `red|fixed|url(${trackedUrl})|image-set("${trackedUrl}" 1x)|-900px|9999em|9999%|` +
          `larger|var(--x)|calc(0px - 9em)|red !important|"a|scale(9)|red/**/`,
      ),
    );
    const style = fc
      .array(declaration, { maxLength: 4 })
      .map((all) => all.map((d) => d.join(':')).join(';'));
    const attributes = fc
      .record(
        {
          style,
          href: url,
          src: url,
          srcset: url,
          onclick: url,
          onerror: url,
          is: url,
          width: pick('65535|9'),
        },
        { requiredKeys: ['style'] },
      )
      .map((all) =>
        Object.entries(all)
          .map(([name, value]) => `${name}='${value}'`)
          .join(' '),
      );
    const name = pick(
      'a|a|img|img|p|span|span|ul|blockquote|script|style|iframe|link|svg|form|object|' +
        'video|xmpp-avatar',
    );
    const { node } = fc.letrec((tie) => ({
      node: fc.oneof({ maxDepth: 4 }, pick('text|&lt;script>alert(1)&lt;/script>'), {
        weight: 4,
        arbitrary: fc
          .tuple(name, attributes, fc.array(tie('node'), { maxLength: 3 }))
          .map(([tag, rest, inner]) => `<${tag} ${rest}>${inner.join('')}</${tag}>`),
      }),
    }));
    const { tag } = await show(undefined, { loading: 'eager', style: 'width: 300px' });

    async function expectSafe(content, bodyAttributes) {
      tag.stanza = message(xhtml(`.${content}`, bodyAttributes));
      await reaches(tag, 'loaded');
      for (const element of tag.shadowRoot.querySelectorAll('*')) {
        expect(element.localName).to.match(/^(div|a|p|span|ul|blockquote|xmpp-cid-img)$/);
        for (const name of element.getAttributeNames())
          expect(name).to.match(/^(style|href|target|rel|part|exportparts|dir|lang|class)$/);
        expect(element.className).to.be.oneOf(['', 'emoji', 'sticker']);
        if (element.href) expect(element.href).to.equal(trackedUrl);
        expect(element.style.cssText).not.to.match(/url|image|var|important|--/);
        const { position, transform, marginLeft, marginTop, fontSize } = getComputedStyle(element);
        expect(position).to.be.oneOf(['static', 'relative']);
        expect(transform).to.equal('none');
        expect(Math.min(parseFloat(marginLeft), parseFloat(marginTop))).to.be.at.least(0);
        expect(parseFloat(fontSize)).to.be.at.most(48);
      }
      expect(queryAll(tag, 'img')).to.be.empty;
      expect(document.documentElement.scrollWidth).to.be.at.most(innerWidth);
    }
    await fc.assert(fc.asyncProperty(node, attributes, expectSafe), { seed: 71, numRuns: 150 });
    await idle();
    expect(wasFetched(trackedUrl)).to.equal(false);
    expect(getComputedStyle(tag).contain).to.contain('paint');
  });
});
