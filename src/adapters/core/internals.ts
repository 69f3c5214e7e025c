import { XmppError } from '../../error.js';
import { hint } from '../../hints/hint.js';
import type { Undo } from '../../utils/watchers.js';

/** Throws unless a library's object has the members that an adapter needs, as dotted paths. */
export function requireMembers(adapter: string, tested: string, target: unknown, paths: string[]) {
  const memberAt = (path: string) =>
    path.split('.').reduce((owner, key) => (owner as Record<string, unknown>)?.[key], target);
  const missing = paths.filter((path) => memberAt(path) === undefined);
  if (!missing.length) return;
  hint('noConnection', adapter);
  const problem = `${adapter} cannot work with this object, which has no ${missing.join(', ')}.`;
  throw new XmppError('invalid', `${problem} It is tested with ${tested}.`);
}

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
