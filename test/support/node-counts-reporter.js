import { appendFileSync } from 'node:fs';

/** A node:test reporter that appends `<passed> <failed> <skipped>` to the file in TEST_COUNTS. */
export default async function* countsReporter(events) {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for await (const { type, data } of events) {
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    // A suite counts only when it fails by itself, as in a hook.
    const ownFailure = type === 'test:fail' && data.details.error.failureType !== 'subtestsFailed';
    if (data.details.type === 'suite' && !ownFailure) continue;
    if (data.skip || data.todo) counts.skipped++;
    else counts[type === 'test:pass' ? 'passed' : 'failed']++;
  }
  const file = process.env.TEST_COUNTS;
  if (file) appendFileSync(file, `${Object.values(counts).join(' ')}\n`);
  yield '';
}
