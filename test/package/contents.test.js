import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { build } from 'esbuild';
import { publint } from 'publint';
import ts from 'typescript';
import { measureSizes } from '../../bench/sizes.js';
import {
  APP,
  declaredTags,
  PACKAGE,
  read,
  readJson,
  ROOT,
  run,
  TARBALL,
} from './support/workspace.js';

const TAGS = {
  attachment: 'XmppAttachment',
  avatar: 'XmppAvatar',
  'avatar-picker': 'XmppAvatarPicker',
  'cid-img': 'XmppCidImg',
  command: 'XmppCommand',
  'data-form': 'XmppDataForm',
  'file-picker': 'XmppFilePicker',
  'launch-handler': 'XmppLaunchHandler',
  'launch-link': 'XmppLaunchLink',
  'media-field': 'XmppMediaField',
  'message-body': 'XmppMessageBody',
  viewer: 'XmppViewer',
};
const SOURCE = ['ContentCache', 'XmppError', 'XmppSource', 'provideSource', 'sourceContext'];
const LAUNCH = ['formatLaunchFile', 'formatLaunchUri', 'parseLaunch'];
const LOCALES = ['ar', 'de', 'en', 'es', 'fr'];
const MAIN = [...Object.values(TAGS), ...SOURCE, 'setStrings'];

/** Each name here is a promise to users. */
const EXPORTS = {
  '.': MAIN,
  ...Object.fromEntries(Object.entries(TAGS).map(([tag, name]) => [`./${tag}`, [name]])),
  './source': SOURCE,
  './launch': LAUNCH,
  './strings': ['setStrings'],
  ...Object.fromEntries(LOCALES.map((code) => [`./locales/${code}`, [code]])),
  './adapters/xmpp-js': ['xmppJsAdapter'],
  './adapters/strophe': ['stropheAdapter'],
  './adapters/converse': ['converseAdapter'],
  './adapters/stanza': ['stanzaAdapter'],
  './adapters/memory': ['memoryAdapter'],
  './react': Object.values(TAGS),
  './testing': [],
  './jsx': [],
  './vue': [],
};
const ADAPTERS = ['converseAdapter', 'stanzaAdapter', 'stropheAdapter', 'xmppJsAdapter'];
const BUNDLE_EXPORTS = [...MAIN, ...LAUNCH, ...ADAPTERS];

const SOURCE_TYPES = [
  'AvatarRequest',
  'CidRequest',
  'ConnectionAdapter',
  'ConnectionListener',
  'DataSource',
  'FileKey',
  'FileRequest',
  'Policy',
  'PolicyRequest',
  'PublishOptions',
  'ShareOptions',
  'StanzaInput',
  'Upload',
  'UploadOptions',
  'XmppErrorCode',
  'XmppSourceOptions',
];
const LAUNCH_TYPES = ['Launch', 'LaunchAction'];
const MAIN_TYPES = [...SOURCE_TYPES, 'StringKey', 'XmppEventMap'];
const TYPES = {
  '.': MAIN_TYPES,
  './source': SOURCE_TYPES,
  './launch': LAUNCH_TYPES,
  './strings': ['StringKey'],
  './adapters/memory': ['MemoryAdapter', 'MemoryOptions'],
  './bundle': [...MAIN_TYPES, ...LAUNCH_TYPES],
};

/** Code that is first met in `initials.ts`, and that a minifier leaves as it is. */
const MAPPED = 'Intl.Segmenter';

const FILES = ['./placeholders.css', './custom-elements.json', './package.json'];

async function exportedNames(entry, setUp = '') {
  const script = `${setUp}; console.log(JSON.stringify(Object.keys(await import('xmpp-elements${entry.slice(1)}'))))`;
  return JSON.parse(await run(APP, process.execPath, '--input-type=module', '-e', script));
}

describe('the entries', () => {
  it('are those that are listed', () => {
    const entries = Object.keys(readJson(PACKAGE, 'package.json').exports);
    assert.deepEqual(entries.sort(), [...Object.keys(EXPORTS), './bundle', ...FILES].sort());
  });

  for (const [entry, names] of Object.entries(EXPORTS)) {
    it(`${entry} imports in plain Node, and exports what it promises`, async () => {
      assert.deepEqual(await exportedNames(entry), names.toSorted());
    });
  }

  it('./bundle exports what it promises', async () => {
    // It is built for a page, of which it needs this much to load.
    const page = `globalThis.HTMLElement = class {}; globalThis.document = { createTreeWalker() {} }`;
    assert.deepEqual(await exportedNames('./bundle', page), BUNDLE_EXPORTS.toSorted());
  });

  it('declare those values, the types that are promised, and no more', () => {
    const { exports } = readJson(PACKAGE, 'package.json');
    const values = Object.entries({ ...EXPORTS, './bundle': BUNDLE_EXPORTS });
    const fileOf = (entry) => join(PACKAGE, exports[entry].types);
    const program = ts.createProgram(
      values.map(([entry]) => fileOf(entry)),
      { noLib: true },
    );
    const checker = program.getTypeChecker();
    for (const [entry, names] of values) {
      const module = checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry)));
      const declared = checker.getExportsOfModule(module).map(({ name }) => name);
      assert.deepEqual(
        [entry, ...declared.sort()],
        [entry, ...names.concat(TYPES[entry] ?? []).sort()],
      );
    }
  });
});

describe('the tarball', () => {
  it('passes publint', async () => {
    const tarball = new Uint8Array(readFileSync(TARBALL)).buffer;
    assert.deepEqual((await publint({ pack: { tarball } })).messages, []);
  });

  it('imports each of its dependencies, and nothing else', () => {
    const { dependencies, peerDependencies } = readJson(PACKAGE, 'package.json');
    const files = readdirSync(join(PACKAGE, 'dist'), { recursive: true });
    const imported = files
      .filter((file) => /\.(js|ts)$/.test(file))
      .flatMap((file) => ts.preProcessFile(read(PACKAGE, 'dist', file)).importedFiles)
      .flatMap(({ fileName }) => /^(@[^/]+\/)?\w[^/]*/.exec(fileName)?.[0] ?? []);
    const declared = Object.keys({ ...dependencies, ...peerDependencies });
    const sorted = (names) => [...new Set(names.map((name) => name.replace('@types/', '')))].sort();
    assert.deepEqual(sorted(imported), sorted(declared));
  });

  it('has the licences of the code in the bundle, where the bundle says', () => {
    const [, file] = /^\/\*! See (\S+)/.exec(read(PACKAGE, 'dist/bundle.js'));
    for (const name of ['@lit/reactive-element', 'idb', 'lean-qr', 'lit-html', 'ltx']) {
      assert.match(read(PACKAGE, 'dist', file), new RegExp(`^${name} [\\d.]+\\n\\n\\S`, 'm'));
    }
  });

  it('has source maps that lead to the TypeScript, also from the bundle', () => {
    for (const file of ['dist/elements/avatar/initials.js', 'dist/bundle.js']) {
      const code = read(PACKAGE, file);
      const map = readJson(PACKAGE, file, '..', /sourceMappingURL=(\S+)\s*$/.exec(code)[1]);
      const before = code.slice(0, code.indexOf(MAPPED)).split('\n');
      const entry = new SourceMap(map).findEntry(before.length - 1, before.at(-1).length);
      const source = map.sourcesContent[map.sources.indexOf(entry.originalSource)];
      assert.equal(source, read(ROOT, 'src/elements/avatar/initials.ts'));
      assert.ok(source.split('\n')[entry.originalLine].includes(MAPPED));
    }
  });

  it('keeps the viewer and the picker out of a page that imports neither', async () => {
    const stdin = {
      contents: "import 'xmpp-elements/message-body'; export * from 'xmpp-elements/source';",
      resolveDir: APP,
    };
    const { metafile } = await build({ stdin, bundle: true, write: false, metafile: true });
    const inputs = Object.keys(metafile.inputs);
    assert.ok(inputs.some((path) => path.includes('/attachment/')));
    assert.deepEqual(
      inputs.filter((path) => /\/(viewer|file-picker|panzoom)\//.test(path)),
      [],
    );
  });

  it('tells VS Code and JetBrains IDEs of every tag and attribute', () => {
    const names = (tag) => [
      tag.tagName ?? tag.name,
      ...(tag.attributes ?? []).map(({ name }) => name),
    ];
    const { tags } = readJson(PACKAGE, 'dist/html-custom-data.json');
    const webTypes = readJson(PACKAGE, readJson(PACKAGE, 'package.json')['web-types']);
    assert.equal(tags.length, Object.keys(TAGS).length);
    assert.deepEqual(tags.map(names), declaredTags().map(names));
    assert.deepEqual(webTypes.contributions.html.elements.map(names), declaredTags().map(names));

    const { attributes } = tags.find(({ name }) => name === 'xmpp-avatar');
    const { values } = attributes.find(({ name }) => name === 'shape');
    assert.deepEqual(
      values.map(({ name }) => name),
      ['circle', 'rounded', 'square'],
    );
  });
});

describe('minified and gzipped', () => {
  // esbuild's way of splitting compresses less well: see docs/performance.md.
  const limits = [
    ['the avatar alone', 'avatar', 'vite', 38_000],
    ['the avatar alone', 'avatar', 'esbuild', 41_000],
    ['the avatar, the source and the xmpp.js adapter', 'start', 'vite', 55_000],
  ];
  for (const [what, key, bundler, limit] of limits) {
    it(`${what}, by ${bundler}: under ${limit} bytes`, async (t) => {
      const size = (await measureSizes(PACKAGE))[key][bundler];
      t.diagnostic(`${size} bytes`);
      assert.ok(size < limit, `${size} bytes`);
    });
  }
});
