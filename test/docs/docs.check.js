// Checks the docs against the files. Run it with `node --test`.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import xml from '@xmpp/xml';
import { parseFragment } from 'parse5';
import { withAttribute, withScript } from '../../examples/embed-stanza.js';

const read = (path) => readFileSync(path, 'utf8');
const pages = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));

const prose = (page) => read(page).replace(/^```.+?^```/gms, '');

/** The anchors that GitHub gives to a page's headings. */
const anchors = (page) =>
  Array.from(prose(page).matchAll(/^#+ (.+)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

for (const page of ['README.md', 'CONTRIBUTING.md', ...pages]) {
  test(`${page} quotes its examples exactly`, () => {
    const quotes = read(page).matchAll(/<!-- example: (\S+) -->\s+```\w*\n(.+?)^```/gms);
    for (const [, path, code] of quotes) assert.equal(code, read(path), path);
  });

  test(`${page} links to files, pictures and headings that exist`, () => {
    const links = prose(page).match(/(?<=\]\(|<img src=")(?![a-z]+:)[^)"]+/g) ?? [];
    const broken = links.filter((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchors(target).includes(anchor));
    });
    assert.deepEqual(broken, []);
  });
}

test('the README lists every page', () => {
  assert.deepEqual(
    pages.filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});

test('the DOAP file lists the XEPs that the docs list', () => {
  const numbers = (path, pattern) =>
    Array.from(read(path).matchAll(pattern), ([, number]) => number);
  assert.deepEqual(
    numbers('xmpp-elements.doap', /xep-(\d+)\.html/g),
    numbers('docs/standards.md', /^\| XEP-(\d+)/gm),
  );
});

test('a hostile stanza stays inside the tag that it is embedded in', () => {
  const body = xml('body', {}, '"></script><!-- &amp;');
  const stanza = xml('message', {}, xml('SCRIPT', {}, 'a'), xml('img', { onerror: 'b' }), body);
  const [tag, ...escaped] = parseFragment(withAttribute(`${stanza}`)).childNodes;
  assert.deepEqual([tag.attrs, escaped], [[{ name: 'stanza', value: `${stanza}` }], []]);
  const [script, ...others] = parseFragment(withScript(stanza)).childNodes[0].childNodes;
  assert.deepEqual(others, []);
  assert.ok(script.childNodes[0].value.endsWith(`${body}</message>`));
});
