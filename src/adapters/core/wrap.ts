export type Undo = () => void;

type Call = (...args: unknown[]) => unknown;

/**
 * Puts `around` in the place of an object's method. Undoing restores the method, unless someone has
 * wrapped it since: then ours stays in their chain and only passes calls on.
 */
export function wrap<Name extends string, Args extends unknown[]>(
  target: Record<Name, (...args: never[]) => unknown>,
  name: Name,
  around: (original: Call, ...args: Args) => unknown,
): Undo {
  const original = target[name] as Call;
  const wasOwn = Object.hasOwn(target, name);
  let isActive = true;

  // The caller's `this`, since the target may be a framework's proxy, which hides private members.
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
