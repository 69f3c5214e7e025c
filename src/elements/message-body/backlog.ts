/** This many messages at each end are laid out at once, so that scrolling to an end is exact. */
const EAGER_MESSAGES_PER_END = 100;

const justConnected = new Set<CustomStateSet>();

/**
 * Treats the tags that are connected in one go as a history. Those far from its ends get the state
 * `backlog`, and the browser lays them out only near the viewport. A message that is added alone
 * never gets it, so a host can measure it at once.
 */
export function trackBacklog(states: CustomStateSet) {
  if (!justConnected.size) queueMicrotask(markBacklog);
  states.delete('backlog');
  justConnected.add(states);
}

function markBacklog() {
  for (const states of [...justConnected].slice(EAGER_MESSAGES_PER_END, -EAGER_MESSAGES_PER_END))
    states.add('backlog');
  justConnected.clear();
}
