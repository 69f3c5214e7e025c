import { expect } from 'chai';
import { ADA, ROOM } from '../../helpers/avatars.js';
import { nextTask, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const EVE = 'eve@example.org';

describe('requests are shared between senders', () => {
  let wire;
  beforeEach(() => (wire = connect()));
  const want = (from, count = 1) => {
    for (let i = 0; i < count; i++) wire.source.resolveCid({ cid: `${i}`, from }).catch(() => {});
  };
  const sentTo = (start) => wire.sent.filter(({ attrs }) => attrs.to.startsWith(start)).length;

  it('so that one who is silent has six in flight, and delays nobody', async () => {
    want(`${EVE}/den`, 320);
    want(`${ADA}/desk`);
    await nextTask();
    expect([sentTo(EVE), sentTo(ADA)]).to.eql([6, 1]);
  });

  it('so that the resources of one account leave room for others', async () => {
    for (let i = 0; i < 100; i++) want(`${EVE}/${i}`, 3);
    want(`${ADA}/desk`);
    await nextTask();
    expect([sentTo(EVE), sentTo(ADA)]).to.eql([24, 1]);
  });

  it('so that a free slot goes to whoever has had the least', async () => {
    for (let i = 0; i < 4; i++) want(`${ROOM}/${i}`, 50);
    want(`${ROOM}/sam`);
    await nextTask();
    wire.refuse(wire.sent[0], 'item-not-found');
    await until(() => wire.sent.length === 25);
    expect(wire.sent.at(-1).attrs.to).to.equal(`${ROOM}/sam`);
  });

  it('so that what the user asks for waits for none of them', async () => {
    for (let i = 0; i < 40; i++) want(`${i}@example.org/a`);
    await nextTask();
    wire.source
      .request(`<iq type='get' to='${ADA}'><ping xmlns='urn:xmpp:ping'/></iq>`)
      .catch(() => {});
    expect(sentTo(ADA)).to.equal(1);
  });
});
