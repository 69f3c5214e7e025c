import { expect } from 'chai';
import { XmppError } from '../../../src/error.js';
import { errorKey } from '../../../src/elements/core/error-strings.js';
import { launchErrorKey } from '../../../src/elements/launch-handler/strings.js';
import '../../../src/elements/media-field/index.js';
import { readError } from '../../../src/protocol/core/stanza.js';
import { readStanza } from '../../../src/xml/read-stanza.js';
import { says } from '../../helpers/forms.js';
import { mount } from '../../helpers/page.js';
import { errorXml } from '../../helpers/wire.js';

const refusal = (condition, type) => `<iq type='error'>${errorXml(condition, type)}</iq>`;
const errorOf = (condition, type) => readError(readStanza(refusal(condition, type)));

describe('the messages for an error', () => {
  const KEYS = {
    'bad-request': 'bad-request',
    conflict: 'conflict',
    'feature-not-implemented': 'unavailable',
    forbidden: 'forbidden',
    gone: 'moved',
    'internal-server-error': 'server-fault',
    'item-not-found': 'not-found',
    'jid-malformed': 'jid-malformed',
    'not-acceptable': 'not-acceptable',
    'not-allowed': 'not-allowed',
    'not-authorized': 'not-authorized',
    'policy-violation': 'policy-violation',
    'recipient-unavailable': 'unavailable',
    redirect: 'moved',
    'registration-required': 'registration-required',
    'remote-server-not-found': 'unreachable',
    'remote-server-timeout': 'wait',
    'resource-constraint': 'wait',
    'service-unavailable': 'unavailable',
    'subscription-required': 'subscription-required',
    'undefined-condition': 'server-fault',
    'unexpected-request': 'unexpected-request',
    constructor: 'not-found',
  };

  it('follow its condition (RFC 6120 §8.3.3)', () => {
    for (const [condition, key] of Object.entries(KEYS))
      expect(errorKey(errorOf(condition)), condition).to.equal(`error.${key}`);
  });

  it('say to wait for any error of that type (RFC 6120 §8.3.2)', () => {
    for (const condition of Object.keys(KEYS))
      expect(errorKey(errorOf(condition, 'wait')), condition).to.equal('error.wait');
  });

  it('follow its code where there is no condition, or the code is too-large', () => {
    expect(errorKey(new XmppError('timeout', ''))).to.equal('error.timeout');
    expect(errorKey(new XmppError('offline', '', { cause: 1 }))).to.equal('error.offline');
    const tooLarge = new XmppError('too-large', '', { condition: 'not-acceptable' });
    expect(errorKey(tooLarge)).to.equal('error.too-large');
  });

  it('are the same in the handler', () => {
    expect(launchErrorKey(errorOf('resource-constraint'))).to.equal('error.wait');
    expect(launchErrorKey(errorOf('internal-server-error'))).to.equal('error.server-fault');
    expect(launchErrorKey(errorOf('service-unavailable'))).to.equal('refused.unreachable');
    expect(launchErrorKey(errorOf('service-unavailable'), 'register')).to.equal(
      'error.registration-closed',
    );
  });

  it('are the same in a media field', () =>
    says(mount('xmpp-media-field', { stanza: refusal('resource-constraint') }), 'error', 'wait'));
});
