import { html, nothing } from 'lit';
import { displayJid, splitJid } from '../../protocol/jid.js';
import { param } from '../../protocol/launch-types.js';
import type { Translate } from '../common/localize.js';
import type { LaunchTask } from './launch-task.js';
import type { Key } from './strings.js';
import type { ControlName } from './use-cases.js';

/** A control, filled from the launch. `user` is who is signed in. */
export function renderControl(
  name: ControlName,
  { launch, isBusy }: LaunchTask,
  user: string | undefined,
  t: Translate<Key>,
) {
  const nick = splitJid(launch.jid).resource ?? splitJid(displayJid(user ?? '')).local;
  const value = param(launch, name) ?? (name === 'nick' ? nick : undefined) ?? '';
  // A chat has a subject only where the link brings one.
  if (name === 'subject' && launch.action === 'chat' && !value) return nothing;
  // What waits to be sent is what was confirmed, so it must not seem to change.
  const control =
    name === 'body'
      ? html`<textarea part="input" class="input" dir="auto" rows="4" name=${name} required ?readonly=${isBusy} .defaultValue=${value}></textarea>`
      : html`<input part="input" class="input" dir="auto" autocomplete="off" name=${name}
          type=${name === 'password' ? 'password' : 'text'} value=${value} ?required=${name === 'nick'} ?readonly=${isBusy} />`;
  return html`<label class="field"><span part="label" class="label">${t(`handler.${name}`)}</span>${control}</label>`;
}
