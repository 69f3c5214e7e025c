import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FILE = 'bundle.licenses.txt';

export const LICENSE_COMMENT = `/*! See ${FILE} */`;

// The CommonJS plugin marks its wrappers with a leading NUL.
const packageOf = (id) => /^.*node_modules.(@[^\\/]+.)?[^\\/]+/.exec(id.replace('\0', ''))?.[0];

function notice(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8').trim();
  const { name, version, license, repository } = JSON.parse(read('package.json'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file && !(license && repository?.url)) throw new Error(`${name} names no licence.`);
  const text = file
    ? read(file)
    : `${license} licence. The package has no copy of it: see ${repository.url}`;
  return `${name} ${version}\n\n${text}\n`;
}

/** A Rollup plugin that writes the licences of all the code in the bundle to a file beside it. */
export const bundleLicenses = () => ({
  name: 'bundle-licenses',
  generateBundle(_, files) {
    const [chunk] = Object.values(files);
    const ids = Object.keys(chunk.modules).filter((id) => chunk.modules[id].renderedLength);
    const folders = new Set(['.', ...ids.map(packageOf).filter(Boolean).sort()]);
    const source = [...folders].map(notice).join(`\n${'-'.repeat(80)}\n\n`);
    this.emitFile({ type: 'asset', fileName: FILE, source });
  },
});
