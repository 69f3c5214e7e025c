import { STRICT_POLICY } from '../support/policy-plugin.js';
import { runnerConfig } from '../support/runner.js';
import { HOST } from '../support/system.js';
import { examplesPlugin } from './examples-plugin.js';
import { serversPlugin } from './servers-plugin.js';

export default await runnerConfig({
  files: 'test/interop/*.test.js',
  policy: {
    ...STRICT_POLICY,
    'connect-src': `'self' blob: data: ws://${HOST}:* http://${HOST}:*`,
    'img-src': `${STRICT_POLICY['img-src']} http://${HOST}:*`,
    'media-src': `${STRICT_POLICY['media-src']} http://${HOST}:*`,
    'worker-src': "'self'",
    // Strophe.js parses with DOMParser, which Trusted Types forbid.
    'require-trusted-types-for': undefined,
  },
  timeout: 40_000,
  plugins: [serversPlugin(), examplesPlugin()],
});
