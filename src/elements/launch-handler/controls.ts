import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { ControlName, DialogInput } from '../../flows/launch/action-context.js';
import { type HandledAction, handledActionOf } from '../../flows/launch/actions.js';
import type { LaunchTask } from '../../flows/launch/task.js';
import { bare, splitJid, unescapeLocal } from '../../protocol/core/jid.js';
import { param, subjectOf } from '../../protocol/launch/types.js';
import type { DataSource } from '../../source/core/data-source.js';
import type { XmppEventMap } from '../core/events.js';
import type { Translate } from '../core/localize.js';
import type { Key } from './strings.js';

/** The dialog's controls for each action, and the label of its submit button. */
const DIALOGS: Record<HandledAction, { controls: ControlName[]; button: Key }> = {
  message: { controls: ['subject', 'body'], button: 'handler.send' },
  chat: { controls: ['subject', 'body'], button: 'handler.send' },
  subscribe: { controls: ['name', 'group'], button: 'handler.add' },
  groupchat: { controls: ['nick', 'password'], button: 'handler.join' },
  invite: { controls: ['nick', 'password'], button: 'handler.send' },
  remove: { controls: [], button: 'handler.confirm' },
  unsubscribe: { controls: [], button: 'handler.confirm' },
};

/** Renders the dialog's own `<form>`, with the controls and buttons of the task's action. */
export function renderControls(
  task: LaunchTask,
  source: DataSource,
  t: Translate<Key>,
  onCancel: () => void,
) {
  const action = handledActionOf(task.launch);
  const dialog = action && DIALOGS[action];
  if (!dialog && (!task.error || task.launch.action === 'command')) return nothing;
  const submit = (event: Event) => {
    event.preventDefault();
    const input = readDialogInput(event.target as HTMLFormElement);
    void (dialog ? task.submit(input) : task.loadRegistration());
  };
  const label = t(dialog?.button ?? 'retry');
  const buttons = html`<div class="actions">
    <button part="cancel" type="button" @click=${onCancel}>${t('cancel')}</button>
    <button part="submit" class="primary" aria-disabled=${task.isBusy}>${label}</button>
  </div>`;
  // While a CAPTCHA shows, the controls are hidden and not removed, so they keep what was typed.
  return html`<form class="stack" ?hidden=${!!task.form} @submit=${submit}>
    ${dialog?.controls.map((name) => renderControl(name, task, source, t))}
    ${task.form ? nothing : buttons}
  </form>`;
}

/** Renders the registration form or the CAPTCHA that the server has sent. */
export function renderDataForm(task: LaunchTask, source: DataSource) {
  const { launch } = task;
  const isRegistration = launch.action === 'register';
  const { local: username } = splitJid(launch.jid);
  const isNameInvited = isRegistration && username && subjectOf(launch) !== launch.jid;
  // A CAPTCHA's picture fires `xmpp-load` and `xmpp-error` too.
  const isFromForm = (event: Event) => event.composedPath()[0] === event.target;
  const handleSubmit = ({ detail }: XmppEventMap['xmpp-submit']) =>
    isRegistration && detail.waitUntil(task.prepareRegistration());
  const handleError = (event: XmppEventMap['xmpp-error']) => {
    if (isFromForm(event) && task.handleFormRefused(event.detail.error)) event.stopPropagation();
  };
  return html`<xmpp-data-form
    exportparts="label, input, image, audio, video, consent, error, status, submit, cancel"
    .stanza=${task.form}
    .source=${source}
    .from=${isRegistration ? subjectOf(launch) : undefined}
    .locked=${isNameInvited ? { username } : undefined}
    @xmpp-load=${(event: Event) => isFromForm(event) && (event.target as HTMLElement).focus()}
    @xmpp-submit=${handleSubmit}
    @xmpp-submitted=${() => task.handleFormAccepted()}
    @xmpp-cancel=${() => task.stop()}
    @xmpp-error=${handleError}
  ></xmpp-data-form>`;
}

/** Renders a control. The account's own value, if it has one, wins over the link's. */
function renderControl(
  name: ControlName,
  { launch, contact, isBusy }: LaunchTask,
  source: DataSource,
  t: Translate<Key>,
) {
  // Once the user has confirmed, the dialog must keep showing the values that will be sent.
  const field = (value: string, { label = t(`handler.${name}`), isReadOnly = isBusy } = {}) =>
    html`<label class="field">
      <span part="label" class="label">${label}</span>${renderInput(name, value, isReadOnly)}
    </label>`;
  const suggested = param(launch, name);

  if (name === 'group') {
    const groups = contact?.groups ?? [];
    const label = t(groups.length ? 'handler.other-group' : 'handler.group');
    const another = field(suggested && !groups.includes(suggested) ? suggested : '', { label });
    const existing = groups.map((group) => field(group));
    return html`${keyed(contact, existing)}${another}`;
  }
  if (name === 'nick') {
    const current = source.nickIn?.(bare(launch.jid));
    const defaultNick =
      splitJid(launch.jid).resource ?? unescapeLocal(splitJid(source.jid ?? '').local ?? '');
    if (current === undefined) return field(suggested ?? defaultNick);
    return keyed(current, field(current, { label: t('handler.current-nick'), isReadOnly: true }));
  }
  // A chat has a subject only where the link brings one.
  if (name === 'subject' && launch.action === 'chat' && !suggested) return nothing;
  return field((name === 'name' && contact?.name) || (suggested ?? ''));
}

function renderInput(name: ControlName, value: string, isReadOnly: boolean) {
  return name === 'body'
    ? html`<textarea
        part="input"
        class="input"
        dir="auto"
        rows="4"
        name=${name}
        required
        ?readonly=${isReadOnly}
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
        ?readonly=${isReadOnly}
      />`;
}

function readDialogInput(form: HTMLFormElement): DialogInput {
  const data = new FormData(form);
  return { values: Object.fromEntries(data), groups: data.getAll('group') as string[] };
}
