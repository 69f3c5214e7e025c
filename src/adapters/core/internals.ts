import { XmppError } from '../../error.js';
import { hint } from '../../hints/hint.js';

/**
 * Throws unless a library's object has every member that an adapter needs, given as dotted paths.
 */
export function requireMembers(adapter: string, tested: string, target: unknown, paths: string[]) {
  const memberAt = (path: string) =>
    path.split('.').reduce((owner, key) => (owner as Record<string, unknown>)?.[key], target);
  const missing = paths.filter((path) => memberAt(path) === undefined);
  if (!missing.length) return;
  hint('noConnection', adapter);
  const problem = `${adapter} cannot work with this object, which has no ${missing.join(', ')}.`;
  throw new XmppError('invalid', `${problem} It is tested with ${tested}.`);
}
