import { parentPort, workerData } from 'node:worker_threads';
import fc from 'fast-check';
import * as links from './links.js';
import * as messages from './messages.js';
import * as patterns from './patterns.js';
import * as pictures from './pictures.js';
import * as styles from './styles.js';

/** By name, an `arbitrary`, and a `run` that throws on a finding. */
export const targets = {
  ...links.targets,
  ...messages.targets,
  ...patterns.targets,
  ...pictures.targets,
  ...styles.targets,
};

while (parentPort) {
  const { arbitrary, run } = targets[workerData];
  for (const input of fc.sample(arbitrary, 20)) {
    parentPort.postMessage(input);
    run(input);
  }
}
