import { expect } from 'chai';
import { connectAccount } from '../../helpers/account.js';
import { info, photo, pubsub } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { blue, green, red } from '../../helpers/pictures.js';
import { idle, nextTask, rejection } from '../../helpers/wait.js';
import { ME } from '../../helpers/wire.js';

const PEP = "<identity category='pubsub' type='pep'/>";
const CONVERSION = "<feature var='urn:xmpp:pep-vcard-conversion:0'/>";
const [DATA, METADATA] = ['urn:xmpp:avatar:data', 'urn:xmpp:avatar:metadata'];

const nodesWith = (picture, model = 'open') => ({
  [DATA]: {
    model,
    item: `<item id="${picture.hash}"><data xmlns="${DATA}">${picture.base64}</data></item>`,
  },
  [METADATA]: {
    model,
    item: `<item id="${picture.hash}"><metadata xmlns="${METADATA}">${info(picture)}</metadata></item>`,
  },
});

/** An account whose nodes hold one item each. `fault` may handle a request first, by returning true. */
function connectPep({ nodes = {}, disco = PEP + CONVERSION, ...options } = {}) {
  const account = Object.assign(connectAccount({ disco, ...options }), { nodes, fault: undefined });
  account.store = (iq) => {
    const [action, publishOptions] = iq.getChild('pubsub').children;
    const model = publishOptions?.getChild('x').getChildren('field')[1].getChildText('value');
    const node = (account.nodes[action.attrs.node] ??= { model: model ?? 'presence' });
    if (model && model !== node.model) return account.refuse(iq, 'conflict');
    node.item = action.children.join('');
    account.reply(iq);
  };
  account.refuseWith = (iq) => {
    if (account.fault?.(iq)) return true;
    const action = iq.getChild('pubsub')?.children[0];
    if (!action) return false;
    const node = account.nodes[action.attrs.node];
    const field = `<field var='pubsub#access_model'><value>${node?.model}</value></field>`;
    const owner = `<pubsub xmlns='http://jabber.org/protocol/pubsub#owner'><configure><x xmlns='jabber:x:data'>${field}</x></configure></pubsub>`;
    if (iq.attrs.type === 'set') account.store(iq);
    else if (!node) account.refuse(iq, 'item-not-found');
    else if (action.name === 'configure') account.reply(iq, owner);
    else account.reply(iq, pubsub(`<items node='${action.attrs.node}'>${node.item}</items>`));
    return true;
  };
  return account;
}

const writes = (account) =>
  account.sets().map(({ children: [payload] }) => {
    const [{ name, attrs }] = payload.name === 'vCard' ? [payload] : payload.children;
    return `${name} ${attrs.node ?? ''}`.trim();
  });
const models = ({ nodes }) => [nodes[DATA].model, nodes[METADATA].model];
const ids = ({ nodes }) => [DATA, METADATA].map((node) => /id="(\w+)"/.exec(nodes[node].item)?.[1]);
const isPublish = (iq, node) => iq.getChild('pubsub')?.getChild('publish')?.attrs.node === node;

describe('publishing on a server that converts', () => {
  it('XEP-0398: writes new, open nodes, the bytes once, and never the vCard', async () => {
    const account = connectPep();
    const hash = await account.source.publishAvatar(red.blob);
    await account.source.publishAvatar(red.blob);
    // ejabberd's vCard may have lost the picture, and takes it again from the metadata.
    expect(writes(account)).to.eql([DATA, METADATA, METADATA].map((node) => `publish ${node}`));
    expect([models(account), ids(account)]).to.eql([
      ['open', 'open'],
      [hash, hash],
    ]);
  });

  it('gives a missing node the access model of the other', async () => {
    const account = connectPep({ nodes: { [METADATA]: nodesWith(red, 'whitelist')[METADATA] } });
    await account.source.publishAvatar(blue.blob);
    expect(models(account)).to.eql(['whitelist', 'whitelist']);
  });

  it('XEP-0060 §7.1.5: keeps an access model that it cannot read', async () => {
    const account = connectPep({ nodes: nodesWith(red, 'presence') });
    account.fault = (iq) =>
      iq.getChild('pubsub')?.getChild('configure') &&
      !account.refuse(iq, 'feature-not-implemented');
    const hash = await account.source.publishAvatar(blue.blob);
    expect([models(account), ids(account)]).to.eql([
      ['presence', 'presence'],
      [hash, hash],
    ]);
  });

  it('removes the bytes too, and writes nothing where there is no picture', async () => {
    const account = connectPep({ nodes: nodesWith(red) });
    await account.source.publishAvatar(null);
    await account.source.publishAvatar(null);
    expect(writes(account)).to.eql([`publish ${METADATA}`, `purge ${DATA}`]);
  });

  it('puts the old bytes back where the metadata is refused', async () => {
    const account = connectPep({ nodes: nodesWith(red) });
    account.fault = (iq) => isPublish(iq, METADATA) && !account.refuse(iq, 'policy-violation');
    expect((await rejection(account.source.publishAvatar(blue.blob))).code).to.equal('forbidden');
    expect(account.nodes).to.eql(nodesWith(red));
  });

  for (const [name, fail] of Object.entries({
    'no answer': () => true,
    'an error that says to wait': (account, iq) =>
      !account.refuse(iq, 'internal-server-error', 'wait'),
    'a lost link': (account) => !account.listener.offline(),
  })) {
    it(`writes nothing when asking for the features ends in ${name}`, async () => {
      const [account, clock] = [connectPep({ timeout: 500 }), fakeTimeouts()];
      account.fault = (iq) => iq.getChild('query') && fail(account, iq);
      await Promise.all([rejection(account.source.publishAvatar(red.blob)), clock.advance(500)]);
      account.listener.online(ME, true);
      await idle();
      expect(writes(account)).to.eql([]);
    });
  }

  /** Drops the connection while the new bytes are being sent. */
  async function cutOff({ arrives }) {
    const account = connectPep({ nodes: nodesWith(red) });
    account.fault = (iq) => {
      if (!isPublish(iq, DATA)) return false;
      account.fault = undefined;
      account.listener.offline();
      if (arrives) account.store(iq);
      return true;
    };
    expect((await rejection(account.source.publishAvatar(blue.blob))).code).to.equal('offline');
    return account;
  }

  it('finishes a change of which half arrived, once the account is back', async () => {
    const account = await cutOff({ arrives: true });
    const [hash] = ids(account);
    account.listener.online('you@example.org/web', false);
    await idle();
    expect(ids(account)).to.eql([hash, red.hash]);
    account.listener.online(ME, false);
    await idle();
    expect(ids(account)).to.eql([hash, hash]);
  });

  it('abandons a change of which nothing arrived', async () => {
    const account = await cutOff({ arrives: false });
    account.listener.online(ME, true);
    await idle();
    expect(account.nodes).to.eql(nodesWith(red));
  });

  it('abandons a change once another device has published', async () => {
    const account = await cutOff({ arrives: true });
    account.nodes[METADATA] = nodesWith(green)[METADATA];
    account.listener.online(ME, true);
    await idle();
    expect(ids(account)[1]).to.equal(green.hash);
  });
});

describe('publishing on a server that has PEP and does not convert', () => {
  it('keeps a picture that strangers may not see out of the vCard', async () => {
    const account = connectPep({ disco: PEP, nodes: nodesWith(red, 'presence') });
    await account.source.publishAvatar(blue.blob);
    expect(writes(account)).to.eql([`publish ${DATA}`, `publish ${METADATA}`]);
  });

  it('keeps it out of the vCard after a removal too', async () => {
    const account = connectPep({ disco: PEP, nodes: nodesWith(red, 'presence') });
    await account.source.publishAvatar(null);
    await account.source.publishAvatar(blue.blob);
    expect(writes(account)).to.not.include('vCard');
  });

  it('writes both where the vCard had the picture too', async () => {
    const account = connectPep({
      disco: PEP,
      nodes: nodesWith(red, 'presence'),
      vCard: photo(red),
    });
    await account.source.publishAvatar(blue.blob);
    expect(writes(account)).to.eql(['vCard', `publish ${DATA}`, `publish ${METADATA}`]);
  });

  for (const [nodes, isDone] of [
    [{}, true],
    [nodesWith(red), false],
  ]) {
    it(`${isDone ? 'is done' : 'fails'} where PEP refuses and has ${isDone ? 'no' : 'the old'} picture`, async () => {
      const account = connectPep({ disco: PEP, nodes });
      account.fault = (iq) => isPublish(iq, DATA) && !account.refuse(iq, 'forbidden');
      const [{ status }] = await Promise.allSettled([account.source.publishAvatar(blue.blob)]);
      await nextTask();
      expect(status).to.equal(isDone ? 'fulfilled' : 'rejected');
    });
  }
});
