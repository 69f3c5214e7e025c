// ESLint rules on what a file of the library may import. Unlike eslint-plugin-import's, they count
// imports of types too, which tie two files together for a reader just as much.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';

const resolve = (from, specifier) => join(dirname(from), specifier.replace(/\.js$/, '.ts'));

const known = new Map();

/** The files that a file imports, in any way. */
function importsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    const local = importedFiles.filter(({ fileName }) => fileName.startsWith('.'));
    known.set(file, { mtimeMs, files: local.map(({ fileName }) => resolve(file, fileName)) });
  }
  return known.get(file).files;
}

/** The shortest chain of imports from one file to another, if there is any. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, path] of chains) {
    if (file === to) return path;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...path, next]);
  }
  return undefined;
}

/** A rule from a function that is given two files, and may say why one must not import the other. */
const rule = (objection) => ({
  meta: { schema: false },
  create(context) {
    const name = (file) => relative(join(context.cwd, 'src'), file).replaceAll(sep, '/');
    function check({ source }) {
      if (!source?.value?.startsWith('.')) return;
      const target = resolve(context.filename, source.value);
      const message = objection(context.filename, target, name, context);
      if (message) context.report({ node: source, message });
    }
    const kinds =
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration';
    return { [kinds]: check };
  },
});

export default {
  rules: {
    /** The options are the floors, lowest first. A file beside them may import any. */
    floors: rule((file, target, name, { options: floors }) => {
      const [own, other] = [file, target].map((path) => name(path).split('/')[0]);
      const isAllowed = floors.includes(other) && floors.indexOf(other) <= floors.indexOf(own);
      return floors.includes(own) && !isAllowed && `src/${own} must not import src/${other}.`;
    }),

    'no-circle': rule((file, target, name) => {
      const path = chain(target, file);
      return path && `This import closes a circle: ${path.map(name).join(' → ')}.`;
    }),

    /** The options are files that must not be reached, however indirectly. */
    'not-reaching': rule((_, target, name, { options, cwd }) => {
      const barred = options.map((file) => join(cwd, 'src', file));
      // A file that has moved must not turn the rule off.
      if (!barred.every(existsSync)) return `One of ${options.join(', ')} does not exist.`;
      const path = barred.map((file) => chain(target, file)).find(Boolean);
      return path && `This import reaches what it must not: ${path.map(name).join(' → ')}.`;
    }),
  },
};
