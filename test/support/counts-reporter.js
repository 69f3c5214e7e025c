import { appendFileSync } from 'node:fs';

const testsOf = (suite) => (suite ? [...suite.tests, ...suite.suites.flatMap(testsOf)] : []);

/** Appends `<passed> <failed> <skipped>` to a file at the end of a run. */
export function countsReporter(file) {
  return {
    onTestRunFinished({ sessions }) {
      let [passed, failed, skipped] = [0, 0, 0];
      for (const session of sessions) {
        const tests = testsOf(session.testResults);
        const failures = tests.filter((test) => !test.passed && !test.skipped).length;
        passed += tests.filter((test) => test.passed).length;
        skipped += tests.filter((test) => test.skipped).length;
        // A file can fail with no failed test: it did not load, or a hook threw.
        failed += failures || (session.passed ? 0 : 1);
      }
      appendFileSync(file, `${passed} ${failed} ${skipped}\n`);
    },
  };
}
