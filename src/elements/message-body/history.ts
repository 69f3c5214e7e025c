/** At each end of a history, so that scrolling to its top or its bottom is exact. */
const LAID_OUT = 100;

const arrivals = new Set<CustomStateSet>();

/**
 * Tags that join the page in one go are a history. Those deep inside it get the state `backlog`,
 * and the browser lays them out as they come into view. A message that comes alone never does, so
 * a host can measure it at once.
 */
export function joinHistory(states: CustomStateSet) {
  if (!arrivals.size) queueMicrotask(markBacklog);
  states.delete('backlog');
  arrivals.add(states);
}

function markBacklog() {
  for (const states of [...arrivals].slice(LAID_OUT, -LAID_OUT)) states.add('backlog');
  arrivals.clear();
}
