import { expect } from 'chai';
import { digest } from '../../helpers/pictures.js';
import { connect } from '../../helpers/wire.js';

describe('service discovery', () => {
  const query = (node) =>
    `<iq type='get' id='d' from='a@b/c'><query xmlns='http://jabber.org/protocol/disco#info' ${node ? `node='${node}'` : ''}/></iq>`;

  it('XEP-0231 §3: is left to the host by default, which gets a list of features', () => {
    const wire = connect();
    expect(wire.listener.answer(query())).to.equal(undefined);
    expect(wire.source.features).to.have.members([
      'urn:xmpp:bob',
      'urn:xmpp:tmp:bob',
      'urn:xmpp:avatar:metadata+notify',
    ]);
  });

  it('XEP-0030 §3.1, XEP-0231 §3: answers with the features that match its capabilities hash', async () => {
    const wire = connect({ disco: { name: 'Tea', features: ['urn:example:tea'] } });
    const { node, ver } = wire.listener.decorate('<presence/>').getChild('c').attrs;
    const reply = wire.listener.answer(query(`${node}#${ver}`));
    expect(reply.attrs).to.include({ type: 'result', id: 'd', to: 'a@b/c' });
    const features = reply
      .getChild('query')
      .getChildren('feature')
      .map(({ attrs }) => attrs.var);
    expect(features).to.include.members([...wire.source.features, 'urn:example:tea']);
    const text = `client/web//Tea<${features.sort().join('<')}<`;
    const hex = Array.from(atob(ver), (sign) =>
      sign.charCodeAt(0).toString(16).padStart(2, '0'),
    ).join('');
    expect(hex).to.equal(await digest('SHA-1', new TextEncoder().encode(text)));
    expect(wire.listener.answer(query('commands'))).to.equal(undefined);
  });
});
