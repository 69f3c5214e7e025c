import { expect } from 'chai';
import { attempt, optional, XmppError } from '../../../src/error.js';
import { Session } from '../../../src/source/core/session.js';
import { ADA, avatar, presence } from '../../helpers/avatars.js';
import { reaches, record, replace } from '../../helpers/page.js';
import { idle } from '../../helpers/wait.js';
import { ME } from '../../helpers/wire.js';

const HOOKS = ['online', 'handleStanza', 'decorate', 'answer', 'catchUp', 'reset', 'dispose'];

const bug = new TypeError('A bug');
const badInput = new XmppError('invalid', 'Bad input');
const throwing = (error) => () => {
  throw error;
};

describe('an exception', () => {
  let logged;
  beforeEach(() => {
    logged = [];
    replace(console, 'error', (error) => logged.push(error));
  });

  it('is caught by attempt and optional only if it is an XmppError', () => {
    expect([attempt(throwing(badInput)), optional(throwing(badInput))]).to.eql([
      badInput,
      undefined,
    ]);
    for (const run of [attempt, optional]) expect(() => run(throwing(bug))).to.throw(bug);
  });

  for (const [error, outcome] of [
    [bug, 'is logged'],
    [badInput, 'is not logged'],
  ]) {
    it(`in a module reaches neither the host nor the next module, and ${error.name} ${outcome}`, async () => {
      const [called, received] = [[], []];
      const moduleWith = (make) => Object.fromEntries(HOOKS.map((hook) => [hook, make(hook)]));
      let listener;
      const session = new Session({ attach: (given) => void (listener = given) }, {}, () => ({
        broken: moduleWith(() => throwing(error)),
        next: moduleWith((hook) => () => void called.push(hook)),
      }));
      session.stanzaWatchers.add('', (stanza) => received.push(stanza.name));

      listener.online(ME);
      listener.receive(presence(ADA));
      expect(
        listener.decorate('<presence><show>dnd</show></presence>').getChildText('show'),
      ).to.equal('dnd');
      listener.answer("<iq type='get'/>");
      listener.catchUp([]);
      await session.clear();
      session.dispose();
      expect([called, received]).to.eql([HOOKS, ['presence']]);
      expect(logged).to.eql(error === bug ? HOOKS.map(() => bug) : []);
    });
  }

  it("in a tag's update is logged, and is no unhandled rejection", async () => {
    const rejections = record(window, 'unhandledrejection');
    avatar({ source: { isRoom: throwing(bug) } }, `${ADA}/desk`);
    await idle();
    expect([logged[0], rejections]).to.eql([bug, []]);
  });

  it('while a tag looks for its picture is logged, and becomes its error', async () => {
    const tag = avatar({ source: { peekAvatar: throwing(bug) } });
    await reaches(tag, 'error');
    expect([logged[0], tag.error.cause]).to.eql([bug, bug]);
  });
});
