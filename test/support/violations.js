// Every test page loads this, so that a test fails if it breaks the Content-Security-Policy or logs an error.
import { realTimers } from './pending-work.js';

const violations = [];

document.addEventListener('securitypolicyviolation', (event) => {
  const { effectiveDirective, blockedURI, sourceFile, lineNumber } = event;
  violations.push(
    `Content-Security-Policy: ${effectiveDirective} blocked ${blockedURI} (${sourceFile}:${lineNumber})`,
  );
});

// The library reports a bug of its own here, and goes on.
const { error: logError } = console;
console.error = (...args) => {
  // Client libraries log the event of a socket that a test has cut.
  if (!(args[0] instanceof Event))
    violations.push(`console.error: ${args[0]} ${args[0]?.stack ?? ''}`);
  logError(...args);
};

/** The violations so far, which then do not fail the test. For a test that means to cause one. */
export async function takeViolations() {
  // The browser reports them in a later task.
  await new Promise((resolve) => realTimers.setTimeout(resolve));
  return violations.splice(0);
}

window.__WTR_CONFIG__.testFrameworkConfig.rootHooks = {
  async afterEach() {
    const found = await takeViolations();
    // Throwing here would skip the rest of the file.
    if (found.length && this.currentTest.state !== 'failed') {
      const err = new Error(found.join('; '));
      Object.assign(this.currentTest, { state: 'failed', err });
    }
  },
};
