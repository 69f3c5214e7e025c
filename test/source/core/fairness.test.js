import { expect } from 'chai';
import { ADA, ROOM } from '../../helpers/avatars.js';
import { nextTask, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const EVE = 'eve@example.org';

describe('the request queue', () => {
  let wire;
  beforeEach(() => (wire = connect()));
  const requestCids = (from, count = 1) => {
    for (let i = 0; i < count; i++) wire.source.resolveCid({ cid: `${i}`, from }).catch(() => {});
  };
  const sentTo = (start) => wire.sent.filter(({ attrs }) => attrs.to.startsWith(start)).length;

  it('sends six requests at most to a silent sender, and delays no other sender', async () => {
    requestCids(`${EVE}/den`, 320);
    requestCids(`${ADA}/desk`);
    await nextTask();
    expect([sentTo(EVE), sentTo(ADA)]).to.eql([6, 1]);
  });

  it('sends 24 requests at most to the resources of one account', async () => {
    for (let i = 0; i < 100; i++) requestCids(`${EVE}/${i}`, 3);
    requestCids(`${ADA}/desk`);
    await nextTask();
    expect([sentTo(EVE), sentTo(ADA)]).to.eql([24, 1]);
  });

  it('gives a free slot to the sender with the fewest requests in flight', async () => {
    for (let i = 0; i < 4; i++) requestCids(`${ROOM}/${i}`, 50);
    requestCids(`${ROOM}/sam`);
    await nextTask();
    wire.refuse(wire.sent[0], 'item-not-found');
    await until(() => wire.sent.length === 25);
    expect(wire.sent.at(-1).attrs.to).to.equal(`${ROOM}/sam`);
  });

  it('does not delay a request that the user makes', async () => {
    for (let i = 0; i < 40; i++) requestCids(`${i}@example.org/a`);
    await nextTask();
    wire.source
      .request(`<iq type='get' to='${ADA}'><ping xmlns='urn:xmpp:ping'/></iq>`)
      .catch(() => {});
    expect(sentTo(ADA)).to.equal(1);
  });
});
