import { XmppError } from '../../error.js';
import { hint } from '../../hints/hint.js';

/** Throws unless a library's object has each member, given by its path, that an adapter relies on. */
export function requireMembers(adapter: string, tested: string, target: unknown, paths: string[]) {
  const memberAt = (path: string) =>
    path.split('.').reduce((owner, key) => (owner as Record<string, unknown>)?.[key], target);
  const missing = paths.filter((path) => memberAt(path) === undefined);
  if (!missing.length) return;
  hint('noConnection', adapter);
  throw new XmppError(
    'invalid',
    `${adapter} cannot work with this object, which has no ${missing.join(', ')}. It is tested with ${tested}.`,
  );
}
