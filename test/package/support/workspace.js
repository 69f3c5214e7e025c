// The folder outside the checkout that run.js prepares, and commands to run in it.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const WORKSPACE = process.env.PACKAGE_WORKSPACE;
if (!WORKSPACE) throw new Error('Run these tests with `npm run test:package`.');

/** Set by `npm run test:release`, which adds the slow matrix of other people's tools. */
export const IS_RELEASE = !!process.env.PACKAGE_RELEASE;

export const read = (...path) => readFileSync(join(...path), 'utf8');
export const readJson = (...path) => JSON.parse(read(...path));

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const { name, version } = readJson(ROOT, 'package.json');

/** A git repository with a copy of the checkout. */
export const CLONE = join(WORKSPACE, 'clone');
export const TARBALL = join(WORKSPACE, `${name}-${version}.tgz`);
/** A host's app with the tarball installed, and the package in it. */
export const APP = join(WORKSPACE, 'app');
export const PACKAGE = join(APP, 'node_modules', name);

// An outer `npm run` and the test runner both leave settings that a user's shell would not have.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) =>
      !/^(NODE_TEST_|npm_(package_|lifecycle_|config_(ignore_scripts|loglevel)))/.test(key),
  ),
);
env.NEXT_TELEMETRY_DISABLED = '1';

/** Resolves to a command's output, or rejects with it. */
export const run = (cwd, command, ...args) =>
  new Promise((resolve, reject) =>
    execFile(command, args, { cwd, env }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    ),
  );

export const install = (folder, ...packages) =>
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

/** Resolves to the compiler's complaints. */
export function compile(folder, options, ...files) {
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const flags = `--noEmit --strict --skipLibCheck false --target es2022 --jsx react-jsx ${options}`;
  return run(folder, process.execPath, tsc, ...flags.split(' '), ...files);
}

/** Writes files by their path below a folder. Returns the folder. */
export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** The code blocks of one language in a Markdown file of the checkout. */
export const codeBlocks = (file, language) =>
  [...read(CLONE, file).matchAll(/^```(\w*)\n(.*?)^```/gms)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);

/** The manifest's declaration of each tag. */
export const declaredTags = () =>
  readJson(PACKAGE, 'custom-elements.json')
    .modules.flatMap((module) => module.declarations)
    .filter(({ tagName }) => tagName);
