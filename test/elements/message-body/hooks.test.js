import { expect } from 'chai';
import '../../../src/elements/message-body/index.js';
import { hosted, oob, press, requestsFor } from '../../helpers/files.js';
import { plain, rich } from '../../helpers/large-stanzas.js';
import { create, mount, part, queryAll } from '../../helpers/page.js';
import { red, shows } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';
import { takeViolations } from '../../support/violations.js';

async function show(properties) {
  const tag = mount('xmpp-message-body', { source: connect().source, ...properties });
  await tag.updateComplete;
  return tag;
}

const textsOf = (tag, name) =>
  queryAll(tag, `[part~=${name}]`).map(({ textContent }) => textContent);

describe('the links in a message', () => {
  const links = {
    '献立はhttps://example.org/menu。どうぞ': ['https://example.org/menu'],
    'https://example.org/menu؟': ['https://example.org/menu'],
    'At geo:52.52,13.405;u=30.': ['geo:52.52,13.405;u=30'],
    'Call tel:+15550100!': ['tel:+15550100'],
    '(www.example.org/menu), or WWW.example.org.': [
      'https://www.example.org/menu',
      'https://www.example.org/',
    ],
    "Ask o'brien@example.org, or *ada@example.org*.": [
      "mailto:o'brien@example.org",
      'mailto:ada@example.org',
    ],
    'https://example.org/www.a.org/ada@example.org': [
      'https://example.org/www.a.org/ada@example.org',
    ],
    'hotel:1234 geo:x awww.so.cute www. ada@localhost müller@example.org': [],
    '@ada@example.org git@example.org:tea.git ada@example.org/phone': [],
  };
  for (const [text, hrefs] of Object.entries(links)) {
    it(text, async () =>
      expect(queryAll(await show({ text }), 'a').map(({ href }) => href)).to.eql(hrefs),
    );
  }
});

describe('what a host can style', () => {
  it('is each mark, quotation and piece of code', async () => {
    const tag = await show({ text: '> Tea?\n*Yes* `now`\n```\nbrew\n```' });
    expect(['mark', 'quote', 'code'].map((name) => textsOf(tag, name))).to.eql([
      ['*', '*', '`', '`'],
      ['Tea?\n'],
      ['`now`', 'brew\n'],
    ]);
  });

  it('has the bar of a quotation beside its text, in either direction', async () => {
    const bars = [];
    for (const text of ['She wrote:\n> שלום', 'שלום\n> Tea?']) {
      const { borderLeftWidth, borderRightWidth } = getComputedStyle(
        part(await show({ text }), 'quote'),
      );
      bars.push([borderLeftWidth, borderRightWidth]);
    }
    expect(bars).to.eql([
      ['0px', '3px'],
      ['3px', '0px'],
    ]);
  });

  it('is a message of only files, or of up to three emoji', async () => {
    const url = 'https://up.example.org/a.pdf';
    const [tag, states] = [await show(), []];
    for (const stanza of [
      plain(url, oob(url)),
      plain('👩🏽‍🚀 🇩🇪❤️'),
      rich('<p>1️⃣</p>'),
      plain('🍰🍰🍰🍰'),
      plain('123'),
      plain('Hi', oob(url)),
    ]) {
      tag.stanza = stanza;
      await tag.updateComplete;
      states.push(
        ['only-files', 'only-emoji']
          .filter((state) => tag.matches(`:state(loaded):state(${state})`))
          .join(),
      );
    }
    expect(states).to.eql(['only-files', 'only-emoji', 'only-emoji', '', '', '']);
  });
});

describe('renderText', () => {
  it('replaces each run of text outside links, code and marks, and its strings stay text', async () => {
    const renderText = (text) => ['<i>', create('u', { textContent: text })];
    for (const properties of [
      { text: 'a *b* `c` https://d.example' },
      { stanza: rich("a <b>b</b> <code>c</code> <a href='https://d.example'>d</a>") },
    ]) {
      const tag = await show({ ...properties, renderText });
      expect(queryAll(tag, 'u').map(({ textContent }) => textContent)).to.eql([
        'a ',
        'b',
        ' ',
        ' ',
      ]);
      expect(queryAll(tag, 'i')).to.eql([]);
    }
  });

  it('loses no text if it throws', async () => {
    const tag = await show({ text: 'Tea', renderText: () => JSON.parse('') });
    expect([textsOf(tag, 'body'), (await takeViolations()).length]).to.eql([['Tea'], 1]);
  });
});

describe('XEP-0511: a link preview', () => {
  const LINK = 'https://example.org/tea';
  const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
  const og = (name, text) => `<${name} xmlns='https://ogp.me/ns#'>${text}</${name}>`;
  const about = (url, content, more = '') =>
    `<Description xmlns='${RDF}' xmlns:r='${RDF}' r:about='${url}' ${more}>${content}</Description>`;

  it("leads to the link in the text, names its host, and shows the stanza's picture", async () => {
    const content =
      og('title', 'Tea') +
      og('url', 'https://evil.example/') +
      og('site_name', 'bank.example') +
      og('image', `data:image/png;base64,${red.base64}`);
    const tag = await show({ stanza: plain(`See ${LINK}`, about(LINK, content)) });
    const link = part(tag, 'preview').querySelector('a');
    expect([link.href, link.innerText.trim().split(/\s+/)]).to.eql([LINK, ['example.org', 'Tea']]);
    await shows(tag, 'red');
  });

  it('asks before it loads a picture from the web', async () => {
    const { url } = await hosted(red);
    const tag = await show({
      stanza: plain(LINK, about(LINK, og('title', 'Tea') + og('image', url))),
    });
    await idle();
    expect(await requestsFor(url)).to.eql([]);
    await press(tag, 'consent');
    await until(() => part(tag, 'image')?.naturalWidth);
  });

  it("is in the reader's language", async () => {
    const both =
      about(LINK, og('title', 'Tea'), "xml:lang='en'") +
      about(LINK, og('title', 'Tee'), "xml:lang='de'");
    const tag = await show({ stanza: plain(LINK, both), lang: 'de' });
    expect(queryAll(tag, 'b').map(({ textContent }) => textContent)).to.eql(['Tee']);
  });

  it('does not show for a link that is not in the text, or outside of an encryption', async () => {
    const preview = about(LINK, og('title', 'Tea'));
    const tags = [
      await show({ stanza: plain(`${LINK}pot`, preview) }),
      await show({
        stanza: plain('', `${preview}<encryption xmlns='urn:xmpp:eme:0'/>`),
        text: LINK,
      }),
    ];
    expect(tags.map((tag) => part(tag, 'preview'))).to.eql([undefined, undefined]);
  });
});
