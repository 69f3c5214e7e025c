import { XmppError } from '../../error.js';
import { guestsOf, type Launch, param } from './types.js';

/** The parameters that go into a control or a stanza. */
const USED = ['subject', 'body', 'id', 'thread', 'name', 'group', 'nick', 'password', 'preauth'];
/** Browsers take quadratic time to lay out some texts in a control. */
const MAX_VALUE = 4096;
const NOT_XML = /[^\t\n\r -\ufffd]/;

/** Throws unless a launch's parameters can be shown and sent. */
export function checkParams(launch: Launch) {
  if (launch.action === 'invite') guestsOf(launch);
  for (const key of USED) {
    const value = param(launch, key) ?? '';
    if (value.length > MAX_VALUE)
      throw new XmppError('too-large', `A link's ${key} is at most ${MAX_VALUE} characters.`);
    if (NOT_XML.test(value))
      throw new XmppError('invalid', `The link's ${key} has a character that XMPP cannot carry.`);
  }
}
