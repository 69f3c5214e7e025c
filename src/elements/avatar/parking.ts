/** What avatars that have scrolled away may hold between them, so that scrolling back is instant. */
const MAX_BYTES = 4 * 1024 * 1024;
/** What one costs at the least, since it is rendered too. */
const MIN_BYTES = 16 * 1024;

interface Sleeper {
  sleep(): void;
}

const parked = new Map<Sleeper, number>();
let total = 0;

export function unpark(avatar: Sleeper) {
  total -= parked.get(avatar) ?? 0;
  parked.delete(avatar);
}

/** Puts those that left longest ago to sleep. */
export function park(avatar: Sleeper, bytes = 0) {
  unpark(avatar);
  parked.set(avatar, Math.max(bytes, MIN_BYTES));
  total += parked.get(avatar)!;
  for (const oldest of parked.keys()) {
    if (total <= MAX_BYTES) break;
    unpark(oldest);
    oldest.sleep();
  }
}
