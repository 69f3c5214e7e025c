import { STRICT_POLICY } from './test/support/policy-plugin.js';
import { runnerConfig } from './test/support/runner.js';

export default await runnerConfig({
  files: ['test/**/*.test.js', '!test/{converse,hosts,interop,package,stories}/**'],
  policy: STRICT_POLICY,
  timeout: 10_000,
});
