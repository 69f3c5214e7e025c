import { readFileSync } from 'node:fs';

const FOLDER = '/test/interop/connecting/';

/**
 * Serves the examples of docs/connecting.md as modules: by number, or by the file name in their
 * first line. The query puts a private server and its account in the place of the made-up ones.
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
        .filter((code) => !code.startsWith('//'))
        .at(parseInt(name))
        .replaceAll('wss://example.org/xmpp', url)
        .replaceAll('example.org', domain)
        .replace(/'ada\b/, `'${user}`);
      const [, client] = /Adapter\((\w+)\)/.exec(code);
      return `${code}\nexport { source, ${client} as client };`;
    },
  };
}
