import { html } from 'lit';
import { displayJid, splitJid } from '../../protocol/jid.js';
import { type Launch, param } from '../../protocol/launch-types.js';
import type { Translate } from '../shared/localize.js';
import type { Key } from './strings.js';
import type { ControlName } from './use-cases.js';

/** A control, filled from the launch. `user` is who is signed in. */
export function renderControl(
  name: ControlName,
  launch: Launch,
  user: string | undefined,
  t: Translate<Key>,
) {
  const nick = splitJid(launch.jid).resource ?? splitJid(displayJid(user ?? '')).local;
  const value = param(launch, name) ?? (name === 'nick' ? nick : undefined) ?? '';
  const control =
    name === 'body'
      ? html`<textarea part="input" class="input" dir="auto" rows="4" name=${name} required .defaultValue=${value}></textarea>`
      : html`<input part="input" class="input" dir="auto" autocomplete="off" name=${name}
          type=${name === 'password' ? 'password' : 'text'} value=${value} ?required=${name === 'nick'} />`;
  return html`<label class="field"><span part="label" class="label">${t(`handler.${name}`)}</span>${control}</label>`;
}
