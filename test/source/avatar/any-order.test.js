import { expect } from 'chai';
import fc from 'fast-check';
import { departure, occupant, presence, ROOM, vCard } from '../../helpers/avatars.js';
import { create, liveUrls, mount, replace } from '../../helpers/page.js';
import { blue, green, padded, red, shown } from '../../helpers/pictures.js';
import { nextTask, until } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';

const PEOPLE = ['ada@example.org', 'bo@example.org', `${ROOM}/sam`];
const PICTURES = { red: await padded(red), green, blue: await padded(blue), none: undefined };

const who = fc.constantFrom(...PEOPLE);
const step = fc.oneof(
  fc.tuple(fc.constant('change'), who, fc.constantFrom(...Object.keys(PICTURES))),
  fc.tuple(fc.constantFrom('repeat', 'add'), who),
  fc.tuple(fc.constantFrom('reply', 'remove'), fc.nat()),
  fc.tuple(fc.constant('reuse'), fc.nat(), who),
  fc.tuple(fc.constantFrom('wait', 'wait', 'toggle', 'newSam')),
);

/** Tracks the listeners that are added to the window and the document from now on. */
function liveListeners() {
  const live = new Set();
  for (const target of [window, document]) {
    for (const [method, setMethod] of [
      ['addEventListener', 'add'],
      ['removeEventListener', 'delete'],
    ]) {
      const original = target[method].bind(target);
      replace(target, method, (type, listener, ...rest) => {
        live[setMethod](listener);
        original(type, listener, ...rest);
      });
    }
  }
  return live;
}

async function play(steps, box) {
  const wire = connect();
  const truth = Object.fromEntries(PEOPLE.map((jid) => [jid, 'red']));
  const [tags, unanswered, causes, asked] = [[], [], {}, {}];
  let isOnline = true;

  // The server reads the vCard when it is asked, and a newer hash may arrive before its reply.
  wire.onSend = (iq) => {
    asked[iq.attrs.to] = (asked[iq.attrs.to] ?? 0) + 1;
    unanswered.push([iq, vCard(PICTURES[truth[iq.attrs.to]])]);
  };
  const cause = (jid) => (causes[jid] = (causes[jid] ?? 0) + 1);
  const announce = (jid) => {
    const hash = PICTURES[truth[jid]]?.hash ?? '';
    if (isOnline)
      wire.receive(jid.includes('/') ? occupant('sam', hash) : presence(`${jid}/a`, hash));
  };
  const actions = {
    change: (jid, color) => ((truth[jid] = color), cause(jid), announce(jid)),
    repeat: announce,
    add: (jid) =>
      tags.push(
        box.appendChild(create('xmpp-avatar', { source: wire.source, jid, loading: 'eager' })),
      ),
    remove: (n) => tags.splice(n % (tags.length || 1), 1)[0]?.remove(),
    reuse: (n, jid) => tags.length && (tags[n % tags.length].jid = jid),
    reply: (n) =>
      unanswered.length && wire.reply(...unanswered.splice(n % unanswered.length, 1)[0]),
    wait: nextTask,
    newSam() {
      if (isOnline) wire.receive(departure('sam'));
      actions.change(PEOPLE[2], truth[PEOPLE[2]] === 'blue' ? 'none' : 'blue');
    },
    toggle() {
      isOnline = !isOnline;
      if (!isOnline) return wire.listener.offline();
      wire.listener.online(ME, false);
      PEOPLE.forEach((jid) => (cause(jid), announce(jid)));
    },
  };

  wire.receive(occupant('other'));
  for (const [name, ...args] of steps) await actions[name](...args);
  if (!isOnline) actions.toggle();
  await until(() => {
    actions.reply(0);
    const isRight = (tag) =>
      truth[tag.jid] === 'none'
        ? tag.state === 'empty'
        : tag.state === 'loaded' && shown(tag) === truth[tag.jid];
    return !unanswered.length && tags.every((tag) => !tag.isUpdatePending && isRight(tag));
  }).finally(() => box.replaceChildren());

  // Each change or reconnect allows one request, as does the start. An occupant may get one more
  // before their presence has come.
  for (const jid of PEOPLE)
    expect(asked[jid] ?? 0, jid).to.be.at.most((causes[jid] ?? 0) + (jid.includes('/') ? 2 : 1));
  wire.source.dispose();
}

describe('a source under any order of events', () => {
  it('ends with the right picture on the right person, no needless request and nothing left over', async () => {
    const [box, urls, listeners] = [mount('div'), liveUrls(), liveListeners()];
    const property = async (steps) => {
      await play(steps, box);
      await until(() => !urls.size && !listeners.size);
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 50 }), property), {
      seed: 231,
      numRuns: 120,
      includeErrorInReport: true,
    });
  }).timeout(120_000);
});
