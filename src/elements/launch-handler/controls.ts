import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { ControlName, Typed } from '../../flows/launch/context.js';
import type { LaunchTask } from '../../flows/launch/task.js';
import type { UseCaseName } from '../../flows/launch/use-cases.js';
import { bare, splitJid, unescapeLocal } from '../../protocol/core/jid.js';
import { param } from '../../protocol/launch/types.js';
import type { DataSource } from '../../source/core/data-source.js';
import type { Translate } from '../core/localize.js';
import type { Key } from './strings.js';

/** What the dialog asks for each use case, and what its button says. */
export const DIALOGS: Record<UseCaseName, { controls: ControlName[]; button: Key }> = {
  message: { controls: ['subject', 'body'], button: 'handler.send' },
  chat: { controls: ['subject', 'body'], button: 'handler.send' },
  subscribe: { controls: ['name', 'group'], button: 'handler.add' },
  groupchat: { controls: ['nick', 'password'], button: 'handler.join' },
  invite: { controls: ['nick', 'password'], button: 'handler.send' },
  remove: { controls: [], button: 'handler.confirm' },
  unsubscribe: { controls: [], button: 'handler.confirm' },
};

/** The controls of one name, filled from the account where it has a value, else from the launch. */
export function renderControl(
  name: ControlName,
  { launch, contact, isBusy }: LaunchTask,
  source: DataSource,
  t: Translate<Key>,
) {
  // What waits to be sent is what was confirmed, so it must not seem to change.
  const field = (value: string, { label = t(`handler.${name}`), isFixed = isBusy } = {}) =>
    html`<label class="field"
      ><span part="label" class="label">${label}</span>${renderInput(name, value, isFixed)}</label
    >`;
  const suggested = param(launch, name);

  if (name === 'group') {
    const groups = contact?.groups ?? [];
    const label = t(groups.length ? 'handler.other-group' : 'handler.group');
    const another = field(suggested && !groups.includes(suggested) ? suggested : '', { label });
    return html`${keyed(
      contact,
      groups.map((group) => field(group)),
    )}${another}`;
  }
  if (name === 'nick') {
    const current = source.nickIn?.(bare(launch.jid));
    const own =
      splitJid(launch.jid).resource ?? unescapeLocal(splitJid(source.jid ?? '').local ?? '');
    if (current === undefined) return field(suggested ?? own);
    return keyed(current, field(current, { label: t('handler.current-nick'), isFixed: true }));
  }
  // A chat has a subject only where the link brings one.
  if (name === 'subject' && launch.action === 'chat' && !suggested) return nothing;
  return field((name === 'name' && contact?.name) || (suggested ?? ''));
}

function renderInput(name: ControlName, value: string, isFixed: boolean) {
  return name === 'body'
    ? html`<textarea
        part="input"
        class="input"
        dir="auto"
        rows="4"
        name=${name}
        required
        ?readonly=${isFixed}
        .defaultValue=${value}
      ></textarea>`
    : html`<input
        part="input"
        class="input"
        dir="auto"
        autocomplete="off"
        name=${name}
        type=${name === 'password' ? 'password' : 'text'}
        value=${value}
        ?required=${name === 'nick'}
        ?readonly=${isFixed}
      />`;
}

export function readTyped(form: HTMLFormElement): Typed {
  const data = new FormData(form);
  return { values: Object.fromEntries(data), groups: data.getAll('group') as string[] };
}
