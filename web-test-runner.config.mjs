import { filesPlugin } from './test/support/files-plugin.js';
import { STRICT_POLICY } from './test/support/policy-plugin.js';
import { runnerConfig } from './test/support/runner.js';
import { freePorts, HOST } from './test/support/system.js';

const [port] = await freePorts(1);
const withFileHost = (directive) => [
  directive,
  `${STRICT_POLICY[directive]} http://${HOST}:${port}`,
];

export default await runnerConfig({
  files: ['test/**/*.test.js', '!test/{converse,hosts,interop,package,stories}/**'],
  policy: {
    ...STRICT_POLICY,
    ...Object.fromEntries(['img-src', 'media-src', 'connect-src'].map(withFileHost)),
  },
  timeout: 10_000,
  plugins: [filesPlugin(port)],
});
