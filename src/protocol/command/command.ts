// Ad-hoc commands (XEP-0050).
import { XmppError } from '../../error.js';
import { attr, child, children, childText, type Element, elements } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { cut } from '../address/display.js';
import { isSameJid, validJid } from '../core/jid.js';
import { COMMANDS, DATA_FORM, DISCO_ITEMS, OOB } from '../core/namespaces.js';
import { iq } from '../core/stanza.js';
import { withFewMarks } from '../core/text-shape.js';
import { linkUrl } from '../core/url.js';

const STEP_ACTIONS = ['prev', 'next', 'complete'] as const;

export type StepAction = (typeof STEP_ACTIONS)[number];

export interface Command {
  node: string;
  name: string;
}

export interface Note {
  type: 'info' | 'warn' | 'error';
  text: string;
}

/** What a responder has answered. */
export interface Step {
  node: string;
  sessionId?: string;
  status: 'executing' | 'completed' | 'canceled';
  notes: Note[];
  actions: StepAction[];
  defaultAction: StepAction;
  /** The type of its form, if it has one. */
  formType?: string;
  url?: URL;
  element: Element;
}

const MAX_COMMANDS = 500;
const MAX_NOTES = 20;
const MAX_NAME_LENGTH = 200;
const MAX_NOTE_LENGTH = 4000;

export const listRequest = (to: string) =>
  iq('get', to, xml('query', { xmlns: DISCO_ITEMS, node: COMMANDS }));

/** A command that is listed for another JID is left out, since the user would not know whom they ask. */
export function readCommands(result: Element, responder: string): Command[] {
  const items = children(child(result, 'query', DISCO_ITEMS), 'item').slice(0, MAX_COMMANDS);
  return items.flatMap((item) => {
    const node = attr(item, 'node');
    if (!node || !isSameJid(validJid(attr(item, 'jid')), responder)) return [];
    return { node, name: withFewMarks(cut(attr(item, 'name')?.trim() || node, MAX_NAME_LENGTH)) };
  });
}

export function commandRequest(
  to: string,
  { node, sessionId }: Pick<Step, 'node' | 'sessionId'>,
  action: StepAction | 'execute' | 'cancel',
  { form, language }: { form?: Element; language?: string } = {},
) {
  const request = iq(
    'set',
    to,
    xml('command', { xmlns: COMMANDS, node, sessionid: sessionId, action }, form),
  );
  return language ? request.attr('xml:lang', language) : request;
}

const readNotes = (command: Element) =>
  children(command, 'note')
    .slice(0, MAX_NOTES)
    .map((note): Note => {
      const type = attr(note, 'type');
      const text = withFewMarks(cut(note.getText().trim(), MAX_NOTE_LENGTH));
      return { type: type === 'warn' || type === 'error' ? type : 'info', text };
    })
    .filter(({ text }) => text);

function readActions(command: Element): Pick<Step, 'actions' | 'defaultAction'> {
  const element = child(command, 'actions');
  const actions = STEP_ACTIONS.filter((action) => child(element, action));
  // A step that names no way on is the last one.
  if (!actions.some((action) => action !== 'prev')) actions.push('complete');
  // Prosody may name a default that it does not offer, or none.
  const named = actions.find((action) => action === attr(element, 'execute'));
  return { actions, defaultAction: named ?? actions.at(-1)! };
}

/** Reads the result of a request. Some responders do not repeat the node or the session's id. */
export function readStep(result: Element, asked: Pick<Step, 'node' | 'sessionId'>): Step {
  const element = child(result, 'command', COMMANDS);
  if (!element) throw new XmppError('invalid', 'The reply holds no command.');
  const status = attr(element, 'status');
  const form = child(element, 'x', DATA_FORM);
  return {
    node: asked.node,
    sessionId: attr(element, 'sessionid') ?? asked.sessionId,
    status: status === 'executing' || status === 'canceled' ? status : 'completed',
    notes: readNotes(element),
    ...readActions(element),
    formType: form && (attr(form, 'type') ?? 'form'),
    url: linkUrl(childText(child(element, 'x', OOB), 'url')),
    element,
  };
}

/** Whether an error says that the responder no longer knows the session. */
export const isSessionOver = ({ cause, condition }: XmppError) =>
  !!condition &&
  !!(cause as Element | undefined)?.children &&
  elements(cause as Element).some(
    ({ name }) => name === 'session-expired' || name === 'bad-sessionid',
  );
