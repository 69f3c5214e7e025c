import { quote, XmppError } from '../../error.js';
import { attr, type Element, elements, namespaceOf } from '../../xml/element.js';
import { readStanza } from '../../xml/read-stanza.js';
import { xml } from '../../xml/write.js';
import { unicodeJid } from '../address/domain.js';
import { normalizeJid, validJid } from '../core/jid.js';
import { LAUNCH_FILE } from '../core/namespaces.js';
import { isFileAction, type Launch, type LaunchInit } from './types.js';

export const LAUNCH_TYPE = 'application/jabber+xml';

const invalid = (why: string) => new XmppError('invalid', `Not a valid launch file: ${why}.`);

export function readLaunchFile(root: Element): Launch {
  if (root.name !== 'jabber') throw invalid(`its root is <${root.name}>, not <jabber>`);
  const actions = elements(root);
  const foreign = [root, ...actions]
    .map(namespaceOf)
    .find((xmlns) => xmlns && xmlns !== LAUNCH_FILE);
  if (foreign) throw invalid(`it is in the namespace ${quote(foreign)}`);
  if (actions.length !== 1) throw invalid(`it has ${actions.length} actions, not one`);

  const { name } = actions[0]!;
  const jid = attr(actions[0], 'jid');
  if (!isFileAction(name)) throw invalid(`<${name}> is not one of its five actions`);
  if (jid === undefined) throw invalid(`<${name}> has no jid`);
  // A resource may end in a space.
  return { action: name, jid: unicodeJid(validJid(jid) ?? normalizeJid(jid.trim())), params: {} };
}

export const parseLaunchFile = (text: string) => readLaunchFile(readStanza(text));

/** Writes a launch file (XEP-0081), which holds an action and an address but no parameters. */
export function formatLaunchFile({ action = 'chat', jid }: LaunchInit): string {
  if (!isFileAction(action))
    throw invalid(`${quote(String(action))} is not one of its five actions`);
  const element = xml(action, { jid: normalizeJid(jid ?? '') }).toString();
  return `<?xml version="1.0" encoding="UTF-8"?>\n<jabber>\n  ${element}\n</jabber>\n`;
}
