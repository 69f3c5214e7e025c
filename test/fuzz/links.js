import assert from 'node:assert/strict';
import fc from 'fast-check';
import { XmppError } from '../../src/error.js';
import { formatLaunchUri, parseLaunch } from '../../src/launch.js';
import { displayJid } from '../../src/protocol/address/display.js';
import { guestsOf } from '../../src/protocol/launch/types.js';
import { hiddenTarget } from '../../src/protocol/message/link-target.js';
import { linkify } from '../../src/protocol/message/linkify.js';

const PIECES = [
  ...'@/?#;=%&.,!:()[]<>"\'*_ \t\n。」é中אßı\u0430\u0301\u200b\u200d\u202e\u3164\ufeff',
  ...['\ud800', '%23', '%25', '%2E', '%40', '%2F', '%de', '%C3%A9', '%00', '%E2%80%AE', '%20'],
  ...['\\40', '\\20', '\\2f', 'xn--', 'xn--bcher-kva', 'xn--fa-hia', 'a', 'example.org', '[::1]'],
  ...['xmpp:', 'https://', 'mailto:', '](', 'join', 'message', 'roster', ';__proto__=', ';jid='],
  ...[';type=', ';type=chat', ';body=', ';password=', ';preauth=', 'omemo-sid-1='],
];
const STARTS = [
  ...['', 'xmpp:', 'xmpp://a@b/', 'xmpp:a@', 'xmpp:a@b/', 'xmpp:a@b?', 'xmpp:a@b?invite;jid='],
  ...['xmpp:a@b?message;', '(xmpp:a@b?join;', '[a](xmpp:a@b', 'https://', 'mailto:a@'],
];

const piece = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(...PIECES) },
  fc.string({ unit: 'binary', maxLength: 2 }),
);
const pieces = (maxLength) => fc.array(piece, { maxLength }).map((all) => all.join(''));
/** A long run shows a cost that grows faster than the text. */
const run = fc.tuple(pieces(3), fc.nat(20_000)).map(([text, times]) => text.repeat(times));
const middle = fc.oneof({ weight: 200, arbitrary: pieces(6) }, run);

/** Undefined for an `XmppError`. Any other failure is a finding. */
function unlessRefused(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof XmppError) return undefined;
    throw error;
  }
}

/** A chat with a text is written with `type=chat`. */
const comparable = (launch) =>
  launch.action === 'chat' ? { ...launch, params: { ...launch.params, type: 'chat' } } : launch;

function checkLaunch(text) {
  const launch = unlessRefused(() => parseLaunch(text));
  if (!launch) return;
  const uri = formatLaunchUri(launch);
  // Escapes can take a link past the limit.
  if (uri.length <= 65_536) assert.deepEqual(comparable(parseLaunch(uri)), comparable(launch));
  for (const jid of [launch.jid, ...(unlessRefused(() => guestsOf(launch)) ?? [])])
    assert.doesNotMatch(displayJid(jid), /\p{Bidi_Control}|\/.*@/u);
}

function checkText(text) {
  const parts = linkify(text);
  assert.equal(parts.map((part) => part.text ?? part).join(''), text);
  for (const link of parts.filter((part) => part.href)) {
    assert.match(link.href, /^(https?|xmpp|mailto):/);
    hiddenTarget(link.text, link.href);
  }
  assert.doesNotMatch(hiddenTarget('bank.example', text) ?? '', /\p{Bidi_Control}/u);
  hiddenTarget(text, 'https://example.org/');
}

export const targets = {
  links: {
    arbitrary: fc.tuple(fc.constantFrom(...STARTS), middle, pieces(2)).map((all) => all.join('')),
    run(text) {
      checkLaunch(text);
      checkText(text);
    },
  },
};
