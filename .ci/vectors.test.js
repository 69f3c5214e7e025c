// Checks the built package against the specifications' own examples, which stay outside the project.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { formatLaunchFile, formatLaunchUri, parseLaunch } from '../dist/launch.js';
import { hsluvToRgb, hueOf } from '../dist/protocol/avatar/color.js';
import { sha1 } from '../dist/bytes/hash.js';
import { displayJid } from '../dist/protocol/address/display.js';
import { checkJid, splitJid } from '../dist/protocol/core/jid.js';
import { LAUNCH_TYPE } from '../dist/protocol/launch/file.js';
import { inspect, sniff } from '../dist/bytes/sniff.js';
import { ContentCache, XmppSource } from '../dist/source/index.js';

const vectors = JSON.parse(readFileSync(new URL('../../shared/vectors.json', import.meta.url)));
const { colour, uris, jids, bobImage, roomAvatars, launch, sniffing } = vectors;

const INVALID = { name: 'XmppError', code: 'invalid' };
const near = (actual, expected, by) =>
  assert.ok(Math.abs(actual - expected) <= by, `${actual} is not ${expected}`);
const newSource = () => new XmppSource(undefined, { cache: new ContentCache() });

for (const { text, hue, rgb } of colour.cases) {
  test(`colour of ${text}`, () => {
    near(hueOf(text), hue, colour.tolerance.hue);
    const channels = hsluvToRgb(hueOf(text), colour.lightness);
    rgb.forEach((expected, i) => near(channels[i], expected, colour.tolerance.rgb));
  });
}

const ACTIONS = { null: 'chat', '': 'chat', query: 'chat', join: 'groupchat', roster: 'subscribe' };

for (const { uri, parsed } of uris.valid) {
  test(`URI ${uri}`, () => {
    const read = parseLaunch(uri);
    const pairs = Object.entries(read.params).flatMap(([key, values]) =>
      [values].flat().map((value) => [key, value]),
    );
    assert.deepEqual(
      [read.action, read.jid || null, read.account ?? null, pairs],
      [ACTIONS[parsed.action] ?? parsed.action, parsed.jid, parsed.account, parsed.params],
    );
    assert.deepEqual(parseLaunch(formatLaunchUri(read)), read);
  });
}

for (const { uri, xml, reason } of [...uris.invalid, ...launch.invalid]) {
  test(`invalid launch: ${reason}`, () => assert.throws(() => parseLaunch(uri ?? xml), INVALID));
}

for (const { xml, parsed, equivalentUri } of launch.valid) {
  test(`launch file for ${equivalentUri}`, () => {
    assert.equal(LAUNCH_TYPE, launch.mediaType);
    for (const input of [xml, equivalentUri, formatLaunchFile(parsed)]) {
      const { action, jid } = parseLaunch(input);
      assert.deepEqual({ action, jid }, parsed);
    }
  });
}

for (const { input, local, domain, resource, display } of jids.valid) {
  test(`JID ${input}`, () => {
    assert.deepEqual(
      { local: null, resource: null, ...checkJid(splitJid(input)) },
      { local, domain, resource },
    );
    if (display) assert.equal(displayJid(input), display);
  });
}

for (const { input, reason } of jids.invalid) {
  test(`invalid JID: ${reason}`, () => assert.throws(() => checkJid(splitJid(input)), INVALID));
}

for (const { cid, cacheKey } of bobImage.cids) {
  test(`cid ${cid} is keyed by ${cacheKey}`, { timeout: 10_000 }, async () => {
    const source = newSource();
    source.ingest(
      `<message from='a@b/c'><data xmlns='urn:xmpp:bob' cid='${cid}'>${bobImage.base64}</data></message>`,
    );
    // The longer hashes are checked in the background.
    while (cacheKey === 'hash' && !source.peekCid({ cid })) await setImmediate();
    const bytes = source.peekCid({ cid, from: 'a@b/c' });
    const { type, width, height, size } = inspect(bytes);
    assert.deepEqual(
      [sha1(bytes), type, width, height, size],
      [bobImage.sha1OfBytes, bobImage.type, bobImage.width, bobImage.height, bobImage.bytes],
    );
    assert.equal(source.peekCid({ cid, from: 'x@y/z' }) ? 'hash' : 'sender', cacheKey);
  });
}

for (const { type, sha1: hash, bytes } of roomAvatars.cases) {
  test(`room avatar as ${type}`, async () => {
    const photos = roomAvatars.cases.map(
      ({ base64 }) => `<PHOTO><BINVAL>${base64}</BINVAL></PHOTO>`,
    );
    let listener;
    const adapter = {
      attach: (attached) => (listener = attached).online('me@b/c'),
      send: ({ attrs: { id, to } }) =>
        listener.receive(
          `<iq type='result' id='${id}' from='${to}'><vCard xmlns='vcard-temp'>${photos.join('')}</vCard></iq>`,
        ),
    };
    const source = new XmppSource(adapter, { cache: new ContentCache(), announce: false });
    const blob = await source.resolveAvatar({
      jid: 'room@b',
      hash,
      signal: new AbortController().signal,
    });
    assert.deepEqual([blob.type, blob.size], [type, bytes]);
  });
}

for (const { hex, type } of sniffing.cases) {
  test(`sniffing ${hex}`, () =>
    assert.equal(sniff(Uint8Array.from(Buffer.from(hex, 'hex'))) ?? null, type));
}

test("no test cites a rule's label, which would lead a reader nowhere", () => {
  const protocol = readFileSync(new URL('../../shared/protocol.md', import.meta.url), 'utf8');
  const labels = new Set(protocol.match(/(?<=\*\*)[A-Z]+-\d+/g));
  const files = execFileSync('git', ['ls-files', 'test/*.test.js'], { encoding: 'utf8' });
  const cited = files
    .trim()
    .split('\n')
    .flatMap((file) => readFileSync(file, 'utf8').match(/\b[A-Z]+-\d+\b/g));
  assert.deepEqual(
    cited.filter((word) => labels.has(word)),
    [],
  );
});
