import { expect } from 'chai';
import '../../../src/elements/message-body/index.js';
import { ROOM } from '../../helpers/avatars.js';
import {
  fallback,
  hosted,
  message,
  oob,
  pairFor,
  requestsFor,
  sfs,
  thumbnail,
} from '../../helpers/files.js';
import { inline, many, plain, rich } from '../../helpers/large-stanzas.js';
import { mount, part, queryAll } from '../../helpers/page.js';
import { png, red, shown, shows } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

async function show(stanza, properties) {
  const { source } = connect({ policy: () => 'allow' });
  const tag = mount('xmpp-message-body', { stanza, source, ...properties });
  await tag.updateComplete;
  return { tag, body: part(tag, 'body') };
}

const markup = async (text, stanza) =>
  (await show(stanza, { text })).body.innerHTML
    .replace(/<a [^>]*>/g, '<a>')
    .replace(/<span part="mark">(.)<\/span>| part="\w+"| dir="auto"/g, '$1')
    .replaceAll('&gt;', '>');

describe('XEP-0393: styled text', () => {
  const spans = {
    'a *b* _c_ ~d~ `e`': 'a <strong>*b*</strong> <em>_c_</em> <s>~d~</s> <code>`e`</code>',
    '*_both_*': '<strong>*<em>_both_</em>*</strong>',
    '*one*two*': '<strong>*one*</strong>two*',
    '* no *yes*': '* no <strong>*yes*</strong>',
    '`*code*`': '<code>`*code*`</code>',
    '*a _b* c_': '<strong>*a _b*</strong> c_',
    '*https://a.example/b*': '<strong>*<a>https://a.example/b</a>*</strong>',
    '_https://a.example/b_c_.': '<em>_<a>https://a.example/b_c</a>_</em>.',
    '~see https://a.example/~b too~': '<s>~see <a>https://a.example/~b</a> too~</s>',
    '`https://a.example`': '<code>`https://a.example`</code>',
    '> a\n>> b\nc': '<blockquote>a\n<blockquote>b\n</blockquote></blockquote>c',
    '```js\n*a*\n> b\n```\nc': '<pre>*a*\n> b\n</pre>c',
    '```SELECT name\nFROM tea```': '<pre>SELECT name\nFROM tea```</pre>',
    '````\na\n````\nb': '<pre>a\n</pre>b',
    '>_so_ it is': '<blockquote><em>_so_</em> it is</blockquote>',
    '> ```\n> a\nb': '<blockquote><pre>a\n</pre></blockquote>b',
  };
  for (const [text, expected] of Object.entries(spans)) {
    it(JSON.stringify(text), async () => expect(await markup(text)).to.equal(expected));
  }

  for (const text of [
    'a*b*',
    '*a',
    '*a\nb*',
    '*a *b',
    '**',
    '***',
    '****',
    '**a**',
    'snake_case_name',
    '2 * 3 * 4',
    ' > a',
    '>:)',
    '>_>',
    '>5 cups',
  ]) {
    it(`leaves ${JSON.stringify(text)} unstyled`, async () =>
      expect(await markup(text)).to.equal(text));
  }

  it('is off where the message says so, and a link still ends with its address', async () => {
    const stanza = message("<unstyled xmlns='urn:xmpp:styling:0'/>");
    expect(await markup('*a* _https://a.example/b_', stanza)).to.equal(
      '*a* _<a>https://a.example/b</a>_',
    );
  });

  it('has eight levels of quotation, and no styling past 2,000 spans', async () => {
    const counts = [];
    for (const text of [`${'>'.repeat(5000)} a`, '*a* '.repeat(2000), '*a* '.repeat(2001)])
      counts.push(queryAll((await show(undefined, { text })).body, 'blockquote, strong').length);
    expect(counts).to.eql([8, 2000, 0]);
  });

  it('keeps a long log preformatted', async () => {
    const log = many(5000, (i) => `line *${i}*\n`);
    const { body } = await show(undefined, { text: `\`\`\`\n${log}\`\`\`` });
    expect(body.querySelector('pre').textContent).to.equal(log);
  });

  it('gives each line its own direction', async () => {
    const { body } = await show(undefined, { text: 'Tea\nשלום', style: 'width: 300px' });
    const range = new Range();
    range.selectNodeContents(body);
    const lefts = [...range.getClientRects()].map(
      ({ left }) => left - body.getBoundingClientRect().left,
    );
    expect([lefts[0], lefts.at(-1) > 200]).to.eql([0, true]);
  });
});

describe('XEP-0245: /me', () => {
  const body = '<body>/me *waves*</body>';
  const cases = {
    "d'art": message(body, "from='d\\27art@example.org/a'"),
    sam: message(body, `type='groupchat' from='${ROOM}/sam'`),
    bo: message(
      `${body}<x xmlns='http://jabber.org/protocol/muc#user'/>`,
      `type='chat' from='${ROOM}/bo'`,
    ),
    eve: rich('<p>/me *waves*</p>'),
    me: message(body, ''),
  };
  for (const [name, stanza] of Object.entries(cases)) {
    it(`is replaced by ${name}`, async () => {
      expect((await show(stanza)).body.textContent).to.equal(`${name} *waves*`);
    });
  }

  it('is replaced by the host’s name, unstyled, and only at the very start', async () => {
    const texts = [];
    for (const text of ['/me waves', ' /me waves', '/mean', '> /me waves'])
      texts.push((await show(undefined, { text, name: '*Ada*' })).body.textContent);
    expect(texts).to.eql(['*Ada* waves', ' /me waves', '/mean', '/me waves']);
  });
});

describe('a message with files', () => {
  it('shows them below its caption, which XEP-0428 counts in code points', async () => {
    const { url } = await hosted(red);
    const range = fallback('jabber:x:oob', `<body start='6' end='${6 + url.length}'/>`);
    const { tag, body } = await show(plain(`Look 🌅${url}`, oob(url) + range));
    await until(() => shown(tag) === 'red');
    expect(body.textContent).to.equal('Look 🌅');
    expect(part(tag, 'attachment').getAttribute('exportparts')).to.contain('download');
  });

  it('is loaded with no text where its body only repeats a URL', async () => {
    const { url } = await hosted(red);
    for (const stanza of [
      plain(url, oob(url)),
      rich(`<a href='${url}'>${url}</a>`, oob(url)).replace('plain', url),
    ]) {
      const { tag, body } = await show(stanza);
      expect([tag.state, body, queryAll(tag, 'xmpp-attachment').length]).to.eql([
        'loaded',
        undefined,
        1,
      ]);
    }
  });

  it("XEP-0428 §2: cuts a reply's quotation on request, and ignores bad ranges", async () => {
    const ranges =
      "<body start='0' end='7'/><body start='2' end='5'/><body start='9' end='8'/>" +
      "<body start='x' end='99'/>";
    const stanza = plain(
      '&gt; Tea?\nYes',
      fallback('urn:xmpp:reply:0', ranges) + fallback('jabber:x:oob'),
    );
    expect((await show(stanza)).body.textContent).to.equal('Tea?\nYes');
    expect(
      (await show(stanza, { hideFallback: 'urn:a urn:xmpp:reply:0' })).body.textContent,
    ).to.equal('Yes');
  });

  it('XEP-0454: reads a decrypted text as a body, and never shows a key', async () => {
    const url = `aesgcm://up.example.org/a.pdf#${'5e'.repeat(44)}`;
    const { tag, body } = await show(rich('Encrypted'), { text: `See ${url} here\n${url}` });
    await idle();
    expect([body.textContent, part(tag, 'name').textContent]).to.eql([
      'See aesgcm://up.example.org/a.pdf here',
      'a.pdf',
    ]);
    expect(
      queryAll(tag, '*')
        .map(({ outerHTML }) => outerHTML)
        .join(),
    ).to.not.contain('5e5e');
  });

  it('hides a key in the fragment of a file’s https: URL', async () => {
    const url = `https://up.example.org/a.pdf#${'5e'.repeat(44)}`;
    const { body } = await show(plain(`See ${url}`, oob(url)));
    expect(body.innerHTML).to.not.contain('5e5e');
  });

  it("does not reload a file sent in two messages when the sender's name changes", async () => {
    const [first, second] = pairFor(await hosted(red));
    const { tag } = await show(first);
    mount('xmpp-message-body', { source: tag.source, stanza: second });
    await until(() => shown(tag) === 'red');
    const image = part(tag, 'image');
    tag.name = 'Ada';
    await idle();
    expect(part(tag, 'image') === image).to.equal(true);
  });

  it('XEP-0382: keeps a spoiler hidden and unrequested until it is pressed', async () => {
    const file = await hosted(red);
    const { tag } = await show(
      plain('He did it', `<spoiler xmlns='urn:xmpp:spoiler:0'>The end</spoiler>${sfs(file)}`),
    );
    await idle();
    expect([tag.shadowRoot.textContent.trim(), await requestsFor(file.url)]).to.eql([
      'The end',
      [],
    ]);
    part(tag, 'spoiler').click();
    await until(() => shown(tag) === 'red');
    expect(part(tag, 'body').textContent).to.equal('He did it');
    tag.stanza = plain('Another', "<spoiler xmlns='urn:xmpp:spoiler:0'/>");
    await tag.updateComplete;
    expect(tag.shadowRoot.textContent.trim()).to.equal('Spoiler');
  });
});

describe('XEP-0071: rich text as senders write it', () => {
  it('keeps the cells and lines of a table, headings and divisions apart', async () => {
    const table =
      '<table><tr><th>Host</th><th>Errors</th></tr><tr><td>web1</td><td>20</td></tr></table>';
    const { body } = await show(
      rich(`<h1>A</h1><div>B</div><section>C</section>${table}<style>p {}</style>`),
    );
    expect(body.innerText.trim().split(/\s+/)).to.eql([
      'A',
      'B',
      'C',
      'Host',
      'Errors',
      'web1',
      '20',
    ]);
  });

  it('shows a data: image', async () => {
    const { tag } = await show(
      rich(`<img src='data:image/png;base64,${encodeURIComponent(red.base64)}'/>`),
    );
    await until(() => shown(tag) === 'red');
  });

  for (const content of ['<p><br/></p>', '<script>a</script>', "<img src='ftp://a/b' alt='A'/>"]) {
    it(`falls back to the plain body if it is only ${content}`, async () => {
      expect((await show(rich(content))).body.textContent).to.equal('plain');
    });
  }

  it('links a bare URL, but not in code or in a link', async () => {
    const url = 'https://a.example/';
    const { tag } = await show(
      rich(`<p>See ${url}.</p><code>${url}b</code><a href='${url}c'>${url}c</a>`),
    );
    expect(queryAll(tag, 'a').map(({ href }) => href)).to.eql([url, `${url}c`]);
  });

  it('has emoji as high as a line, and a sticker that stands alone', async () => {
    const data = inline('a', (await png('red', 400)).base64);
    const heights = [];
    for (const content of ['<p>Hi IMG</p>', 'IMG IMG', '<p>IMG</p>', '<p>Hi</p>IMG']) {
      const { tag } = await show(rich(content.replaceAll('IMG', "<img src='cid:a'/>"), data), {
        style: 'line-height: 20px',
      });
      heights.push((await until(() => shown(tag) && part(tag, 'image'))).offsetHeight);
    }
    expect(heights).to.eql([20, 20, 160, 160]);
  });

  describe('can be read in any colour', () => {
    function luminance(color) {
      const context = document.createElement('canvas').getContext('2d');
      context.fillStyle = color;
      context.fillRect(0, 0, 1, 1);
      const [r, g, b] = Array.from(
        context.getImageData(0, 0, 1, 1).data,
        (value) => ((value / 255 + 0.055) / 1.055) ** 2.4,
      );
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    }
    const colors = ['#000', 'white', 'navy', 'yellow', 'transparent', 'rgba(0,0,0,.1)'].map(
      (color) => `color: ${color}`,
    );
    for (const style of [
      ...colors,
      'background-color: #fff',
      'background-color: black; color: #111',
    ]) {
      it(style, async () => {
        for (const [page, ink] of [
          ['#fff', '#111'],
          ['#111', '#eee'],
        ]) {
          const { body } = await show(rich(`<span style='${style}'>A</span>`), {
            style: `color: ${ink}`,
          });
          const span = body.firstElementChild;
          const pair = [getComputedStyle(span).color, span.style.backgroundColor || page].map(
            luminance,
          );
          expect(Math.max(...pair) / Math.min(...pair), page).to.be.above(3.7);
        }
      });
    }
  });

  it('XEP-0264 §2: has a thumbnail by cid for <xmpp-cid-img>', async () => {
    const wire = connect();
    const stanza = message(sfs({ name: 'a.png' }, thumbnail(`cid:${red.cid}`)));
    const tag = mount('xmpp-cid-img', { source: wire.source, stanza });
    wire.reply(await wire.next(), inline(red.cid, red.base64));
    await shows(tag, 'red');
  });
});

describe('a message of text alone', () => {
  it('does not request a source, unlike one with /me or a file', async () => {
    const asks = [];
    for (const stanza of [
      plain('Hi', '<active/>'),
      plain('/me waves'),
      plain('Hi', oob('https://a.example/a')),
    ]) {
      const parent = mount('div');
      let hasAsked = false;
      parent.addEventListener('context-request', () => (hasAsked = true));
      const tag = Object.assign(document.createElement('xmpp-message-body'), { stanza });
      await parent.appendChild(tag).updateComplete;
      asks.push(hasAsked);
    }
    expect(asks).to.eql([false, true, true]);
  });
});

describe('no word of a message is lost, and no key shows', () => {
  const [url, key, REPLY] = ['https://up.example.org/a.pdf', '5e'.repeat(44), 'urn:xmpp:reply:0'];
  const encryptedUrl = `aesgcm://up.example.org/a.pdf#${key}`;
  const quoting = (end) => fallback(REPLY, `<body start='0' end='${end}'/>`);
  const reply = (content) => rich(content, quoting(7)).replace('plain', '&gt; Tea?\nYes');
  const cases = {
    'a fallback that names no feature': [
      plain('Hi', "<fallback xmlns='urn:xmpp:fallback:0'/>"),
      'Hi',
    ],
    "a caption in a file's description": [
      plain(
        `My cat\n${url}`,
        sfs({ name: 'a.pdf', url }, '<desc>My cat</desc>') + fallback('urn:xmpp:sfs:0'),
      ),
      'My cat',
    ],
    'a range that Kaidan counts in UTF-16': [plain('&gt; 😀😀😀\nNo way', quoting(9)), 'No way'],
    'words right after a key': [
      plain(`看${encryptedUrl}，猫。`),
      '看aesgcm://up.example.org/a.pdf，猫。',
    ],
    'a key as alt text': [
      rich(`Hi <img src='a' alt='${encryptedUrl}'/>`),
      'Hi aesgcm://up.example.org/a.pdf',
    ],
    'a key as a hint': [
      plain('Hi', `<spoiler xmlns='urn:xmpp:spoiler:0'>${encryptedUrl}</spoiler>`),
      'aesgcm://up.example.org/a.pdf',
    ],
    'a fence that closes on its own line': [
      plain('```npm i``` first\nok'),
      '```npm i``` first\nok',
    ],
    'a reply in rich text': [reply('<blockquote>Tea?</blockquote><p>Yes</p>'), 'Yes'],
    'a reply that is too deep': [
      reply(`${'<em>'.repeat(200)}a${'</em>'.repeat(200)}`),
      'Tea?\nYes',
    ],
    'an action in indented rich text': [
      rich('\n <p>\n/me waves</p>').replace(/from='[^']*'/, "from='ada@example.org/a'"),
      'ada waves',
    ],
  };
  for (const [name, [stanza, text]] of Object.entries(cases)) {
    it(`with ${name}`, async () => {
      const { tag } = await show(stanza, { hideFallback: `${REPLY} ` });
      expect(tag.shadowRoot.textContent.trim()).to.equal(text);
    });
  }
});

describe('a link in styled text', () => {
  it('ends at the closing style mark before punctuation of any script', async () => {
    const { tag } = await show(plain('*https://example.org/a*。次'));
    expect(queryAll(tag, 'strong a').map(({ href }) => href)).to.eql(['https://example.org/a']);
  });

  it('is not made after a right-to-left override in another span', async () => {
    const url = 'https://evil.example/gro.knab';
    for (const stanza of [plain(`\`\u202e\` *x* ${url}`), rich(`<code>\u202e</code> ${url}`)])
      expect(queryAll((await show(stanza)).tag, 'a')).to.have.length(0);
  });
});

describe('a picture that is in the rich text and is a file', () => {
  it('shows once', async () => {
    const { url } = await hosted(red);
    const { tag } = await show(rich(`<p>My cat <img src='${url}'/></p>`, oob(url)));
    expect(['xmpp-cid-img', 'xmpp-attachment'].map((name) => queryAll(tag, name).length)).to.eql([
      0, 1,
    ]);
  });
});
