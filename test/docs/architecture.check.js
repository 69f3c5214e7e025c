// Checks that ESLint enforces the rules of docs/architecture.md. Run it with `node --test`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ESLint } from 'eslint';

const eslint = new ESLint();

async function brokenRules(code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: 'src/elements/avatar/avatar.ts' });
  return messages.map(({ ruleId }) => ruleId);
}

for (const [code, rule] of [
  ["export * from '../../source/file/file-cache.js';", 'no-restricted-imports'],
  ["export type { Store } from '../../source/core/store.js';", 'no-restricted-imports'],
  ["export * from '../../cache/content-cache.js';", 'no-restricted-imports'],
  ["await fetch('');", 'no-restricted-globals'],
  ["await window.fetch('');", 'no-restricted-properties'],
  ['new XMLHttpRequest();', 'no-restricted-globals'],
]) {
  test(`a tag may not have ${code}`, async () => assert.deepEqual(await brokenRules(code), [rule]));
}

test("a tag may import the source's interface", async () => {
  assert.deepEqual(await brokenRules("export type * from '../../source/core/data-source.js';"), []);
});
