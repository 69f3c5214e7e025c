import { filesPlugin } from './test/support/files-plugin.js';
import { STRICT_POLICY } from './test/support/policy-plugin.js';
import { runnerConfig } from './test/support/runner.js';
import { freePorts, HOST } from './test/support/system.js';

const [port] = await freePorts(1);
const withFileHost = (directive) => [
  directive,
  `${STRICT_POLICY[directive]} http://${HOST}:${port}`,
];

const ALL = ['test/**/*.test.js', '!test/{converse,hosts,interop,package,stories}/**'];

/** The tests of what differs from engine to engine: the tags, decoding, canvas and storage. */
const ENGINE_DEPENDENT = [
  'test/{bytes,cache,elements,support,xml}/**/*.test.js',
  'test/protocol/{core,launch,message}/*.test.js',
  'test/source/avatar/publishing.test.js',
  'test/source/file/*.test.js',
];

export default await runnerConfig({
  files: process.env.BROWSERS ? ENGINE_DEPENDENT : ALL,
  policy: {
    ...STRICT_POLICY,
    ...Object.fromEntries(['img-src', 'media-src', 'connect-src'].map(withFileHost)),
  },
  timeout: 30_000,
  plugins: [filesPlugin(port)],
});
