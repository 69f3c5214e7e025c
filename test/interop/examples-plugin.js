import { readFileSync } from 'node:fs';

const FOLDER = '/test/interop/connecting/';
const ADDRESS = 'ws://127.0.0.1:5280/xmpp-websocket';

/**
 * Serves the examples of docs/connecting.md as modules. An example that connects is named by its
 * index, and any other by the file name in its first line. The query names a private server and an
 * account on it.
 */
export function examplesPlugin() {
  return {
    name: 'examples',
    resolveImport({ source }) {
      if (source === './sign-up.js') return `${FOLDER}sign-up.js`;
      const entry = /^xmpp-elements(\/.+)?$/.exec(source);
      return entry ? `/src${entry[1] ?? '/index'}.ts` : undefined;
    },
    serve({ path, query: { url, domain, user } }) {
      if (!path.startsWith(FOLDER)) return undefined;
      const name = path.slice(FOLDER.length);
      const page = readFileSync('docs/connecting.md', 'utf8');
      const examples = Array.from(page.matchAll(/^```js\n(.+?)^```/gms), ([, code]) => code);
      if (!url) return examples.find((code) => code.startsWith(`// ${name}\n`));
      const code = examples
        .filter((code) => code.includes(ADDRESS))
        .at(parseInt(name))
        .replaceAll(ADDRESS, url)
        .replaceAll('localhost', domain)
        .replaceAll('export const', 'const')
        .replace(/'me\b/, `'${user}`);
      const [, client] = /Adapter\((\w+)\)/.exec(code);
      return `${code}\nexport { source, ${client} as client };`;
    },
  };
}
