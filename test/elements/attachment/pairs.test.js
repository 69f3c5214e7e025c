import { expect } from 'chai';
import '../../../src/elements/message-body/index.js';
import { ROOM } from '../../helpers/avatars.js';
import { hosted, pairFor } from '../../helpers/files.js';
import { mount, queryAll, reaches } from '../../helpers/page.js';
import { red, shown } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const occupant = (id) => `<occupant-id xmlns='urn:xmpp:occupant-id:0' id='${id}'/>`;

for (const name of ['xmpp-attachment', 'xmpp-message-body']) {
  describe(`XEP-0447 §3.3: <${name}>, where a second message has the sources`, () => {
    let wire, file;
    beforeEach(async () => {
      wire = connect({ policy: () => 'allow' });
      file = await hosted(red);
    });
    const show = (stanza) => mount(name, { source: wire.source, stanza, loading: 'eager' });
    const attachmentOf = (tag) => queryAll(tag, 'xmpp-attachment')[0] ?? tag;
    const isRed = (tag) => until(() => shown(tag) === 'red');

    it('waits for them, and shows the file in the first message alone', async () => {
      const [described, located] = pairFor(file);
      const first = show(described);
      await idle();
      expect(attachmentOf(first).state).to.equal('idle');
      const second = show(located);
      await Promise.all([isRed(first), reaches(second, 'empty')]);
    });

    it('shows the file in the second message until the first comes', async () => {
      const [described, located] = pairFor(file);
      const second = show(located);
      await isRed(second);
      await Promise.all([isRed(show(described)), reaches(second, 'empty')]);
    });

    it('takes them from a message that has no tag', async () => {
      const [described, located] = pairFor(file);
      wire.receive(located);
      await isRed(show(described));
    });

    const inRoom = `type='groupchat' from='${ROOM}/sam'`;
    const roomsId = `<stanza-id xmlns='urn:xmpp:sid:0' by='${ROOM}' id='m1'/>`;

    it("finds a room's message by the id that the room gave it", async () => {
      const tags = pairFor(file, `${inRoom} id='x'`, inRoom, [
        roomsId + occupant('a'),
        occupant('a'),
      ]).map(show);
      await Promise.all([isRed(tags[0]), reaches(tags[1], 'empty')]);
    });

    const strangers = {
      'another sender': () => pairFor(file, undefined, "from='eve@example.org/a'"),
      'another occupant': () => pairFor(file, inRoom, inRoom.replace('sam', 'eve'), [roomsId, '']),
      "the nick's next holder": () =>
        pairFor(file, inRoom, inRoom, [roomsId + occupant('a'), occupant('b')]),
    };
    for (const [who, make] of Object.entries(strangers)) {
      it(`does not take them from ${who}`, async () => {
        // Or the right bytes, from whomever, would complete it.
        file.sha256 = btoa('a'.repeat(32));
        const [first, second] = make().map(show);
        await isRed(second);
        expect(attachmentOf(first).state).to.equal('idle');
      });
    }
  });
}
