// Input for pages, and the code that they share.
import { buildSync } from 'esbuild';
import { landscape } from '../../servers/pictures.js';
import { APP } from './workspace.js';

export const BUNDLE = '/node_modules/xmpp-elements/dist/bundle.js';
export const ADA = 'ada@example.org';
export const PHOTO = landscape('ada');

export const VCARD = `<vCard xmlns="vcard-temp"><PHOTO><BINVAL>${PHOTO.toString('base64')}</BINVAL></PHOTO></vCard>`;
export const FORM = `<x xmlns="jabber:x:data" type="form"><field var="nick"><value>Ada</value></field></x>`;
export const MESSAGE = `<message from="${ADA}/desk"><body>Tea at four?</body></message>`;

/** A value that an attribute of this type takes. */
export function sampleFor({ name, type }) {
  if (name === 'stanza') return FORM;
  if (type.text.startsWith('boolean')) return true;
  if (type.text.startsWith('number')) return 64;
  return type.text.match(/(?<=')\w+(?=')/g)?.at(-1) ?? ADA;
}

/** A tag with its stanza as a child. */
export const withStanza = (tag, stanza, attributes = '') =>
  `<${tag} ${attributes}><script type="application/xml">${stanza}</script></${tag}>`;

/** Runs a module's imports and exports in a page, built from the app's packages. Returns its exports. */
export function load(page, contents, app = APP) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: app },
    bundle: true,
    globalName: 'exported',
    write: false,
  });
  return page.evaluateHandle(`(() => { ${outputFiles[0].text}; return exported; })()`);
}

/** A memory adapter in a page, on which Ada has a picture. */
export async function adapterIn(page) {
  const memory = await load(page, `export * from 'xmpp-elements/adapters/memory'`);
  return memory.evaluateHandle(
    ({ memoryAdapter }, jid, bytes) =>
      memoryAdapter({ contacts: { [jid]: new Uint8Array(bytes) } }),
    ADA,
    [...PHOTO],
  );
}

/** The bundle's exports in a page. Each `copy` is loaded anew. */
export const bundleIn = (page, copy = '') =>
  page.evaluateHandle((url) => import(url), `${BUNDLE}?${copy}`);

/** Serves the page's tags from a memory adapter. Returns the adapter and the source. */
export async function connect(page, library, options = {}) {
  const adapter = await adapterIn(page);
  const source = await library.evaluateHandle(
    ({ provideSource, XmppSource }, adapter, options) => {
      const source = new XmppSource(adapter, options);
      provideSource(document.body, source);
      return source;
    },
    adapter,
    options,
  );
  return { adapter, source };
}
