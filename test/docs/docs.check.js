// Checks the docs against the files. Run it with `node --test`.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';

const read = (path) => readFileSync(path, 'utf8');
const pages = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));

for (const page of ['README.md', ...pages]) {
  test(`${page} quotes its examples exactly, and links to files that exist`, () => {
    const quotes = read(page).matchAll(/<!-- example: (\S+) -->\s+```\w*\n(.+?)^```/gms);
    for (const [, path, code] of quotes) assert.equal(code, read(path), path);
    for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)) {
      assert.ok(existsSync(join(dirname(page), target)), target);
    }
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
