// `npm run test:package [files]` packs the built library once, and runs the tests that use it.
// With `--release`, they also try the other bundlers and frameworks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  options: { release: { type: 'boolean' } },
  allowPositionals: true,
});
if (values.release) process.env.PACKAGE_RELEASE = 'true';

const temporary = realpathSync(mkdtempSync(join(tmpdir(), 'xmpp-elements-')));
process.env.PACKAGE_WORKSPACE = temporary;
process.on('exit', () => rmSync(temporary, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const { APP, CLONE, install, ROOT, run, TARBALL } = await import('./support/workspace.js');

// Installing from git takes the last commit, so a copy commits the work in progress too.
const listed = await run(ROOT, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
for (const file of listed.split('\0')) {
  if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(CLONE, file));
}
const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org'];
await run(CLONE, 'git', 'init');
await run(CLONE, 'git', 'add', '.');
await run(CLONE, 'git', ...author, 'commit', '--no-gpg-sign', '-m', 'Copy the checkout');

await run(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', temporary);
cpSync(join(CLONE, 'test/package/app'), APP, { recursive: true });
await install(APP, TARBALL);

const here = join(ROOT, 'test/package');
const all = readdirSync(here).filter((name) => name.endsWith('.test.js'));
const files = positionals.length ? positionals : all.map((name) => join(here, name));
const reporters = ['spec', join(ROOT, 'test/support/node-counts-reporter.js')].flatMap((name) => [
  `--test-reporter=${name}`,
  '--test-reporter-destination=stdout',
]);
const tests = spawn(process.execPath, ['--test', '--test-concurrency=2', ...reporters, ...files], {
  stdio: 'inherit',
});
process.exitCode = (await once(tests, 'exit'))[0] ?? 1;
