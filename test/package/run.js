// `npm run test:package [files]`: packs the library once, then runs the tests that use it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const temporary = realpathSync(mkdtempSync(join(tmpdir(), 'xmpp-elements-')));
process.env.PACKAGE_WORKSPACE = temporary;
process.on('exit', () => rmSync(temporary, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const { APP, CLONE, install, ROOT, run, TARBALL } = await import('./support/workspace.js');

// A copy, so that packing leaves the checkout's `dist` alone. It holds uncommitted work too.
const listed = await run(ROOT, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
for (const file of listed.split('\0')) {
  if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(CLONE, file));
}
const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org'];
await run(CLONE, 'git', 'init');
await run(CLONE, 'git', 'add', '.');
await run(CLONE, 'git', ...author, 'commit', '--no-gpg-sign', '-m', 'Copy the checkout');

symlinkSync(join(ROOT, 'node_modules'), join(CLONE, 'node_modules'));
await run(CLONE, 'npm', 'pack', '--pack-destination', temporary);
cpSync(join(CLONE, 'test/package/app'), APP, { recursive: true });
await install(APP, TARBALL);

const here = join(ROOT, 'test/package');
const all = readdirSync(here).filter((name) => name.endsWith('.test.js'));
const files = process.argv.length > 2 ? process.argv.slice(2) : all.map((name) => join(here, name));
const reporters = ['spec', join(ROOT, 'test/support/node-counts-reporter.js')].flatMap((name) => [
  `--test-reporter=${name}`,
  '--test-reporter-destination=stdout',
]);
const tests = spawn(process.execPath, ['--test', '--test-concurrency=2', ...reporters, ...files], {
  stdio: 'inherit',
});
process.exitCode = (await once(tests, 'exit'))[0] ?? 1;
