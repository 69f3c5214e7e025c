import type { Undo } from '../../utils/watchers.js';

type Call = (...args: unknown[]) => unknown;

/**
 * Replaces an object's method with `around`. Undoing restores the method, unless someone else has
 * wrapped it since. Then our wrapper stays, and only passes calls on.
 */
export function wrap<Name extends string, Args extends unknown[]>(
  target: Record<Name, (...args: never[]) => unknown>,
  name: Name,
  around: (original: Call, ...args: Args) => unknown,
): Undo {
  const original = target[name] as Call;
  const wasOwn = Object.hasOwn(target, name);
  let isActive = true;

  // This keeps the caller's `this`, as the target may be a proxy, which hides private members.
  function wrapper(this: unknown, ...args: Args) {
    return isActive ? around(original.bind(this), ...args) : original.apply(this, args);
  }
  target[name] = wrapper;

  return () => {
    isActive = false;
    if (target[name] !== wrapper) return;
    if (wasOwn) target[name] = original;
    else delete (target as Partial<typeof target>)[name];
  };
}
