import { html, nothing } from 'lit';
import { isProofOfWork } from '../../protocol/captcha.js';
import { type Field, isMulti, isTrue } from '../../protocol/data-form.js';
import { webUrl } from '../../protocol/url.js';
import type { Element } from '../../protocol/xml.js';
import type { DataSource } from '../../source/data-source.js';
import { externalLink, linkedText } from '../common/links.js';
import type { Translate } from '../common/localize.js';
import { type Key, strings } from './strings.js';

export interface FieldView {
  field: Field;
  id: string;
  /** What the control starts with. */
  values: string[];
  isLocked: boolean;
  problem?: string;
  stanza: Element;
  from?: string;
  source: DataSource;
  t: Translate<Key>;
}

export function labelOf(field: Field, t: Translate<Key>): string {
  const key = `field.${field.var}`;
  return field.label ?? (key in strings ? t(key as Key) : field.var);
}

const MEDIA_PARTS = 'label, media, image, audio, video, alt, consent, retry, link, input, problem';

export function renderMedia(
  { field, stanza, from, source, problem }: FieldView,
  withInput = false,
) {
  if (!field.media) return nothing;
  // A caption may have no `var` to be found by.
  return html`<xmpp-media-field
    exportparts=${MEDIA_PARTS}
    loading="eager"
    var=${field.var}
    ?media-only=${!withInput}
    .from=${from}
    .stanza=${field.var ? stanza : field.media}
    .source=${source}
    .problem=${problem}
  ></xmpp-media-field>`;
}

export function renderField(view: FieldView) {
  const { field, id, values, problem, t } = view;
  if (field.type === 'hidden' || isProofOfWork(field)) return nothing;
  if (field.type === 'fixed') {
    return html`<p class="fixed" dir="auto">${linkedText(values.join('\n') || (field.label ?? ''))}</p>${renderMedia(view)}`;
  }
  if (field.media && /^text-(single|private)$/.test(field.type)) return renderMedia(view, true);

  const label = html`<bdi>${labelOf(field, t)}</bdi>`;
  // ejabberd offers its web page in a text field, though it is nothing to edit.
  const page = field.var === 'captcha-fallback-url' && webUrl(values[0]);
  if (page) {
    return html`<p class="fixed hint">${externalLink(page.href, labelOf(field, t))}</p>
      <input type="hidden" name=${field.var} value=${values[0]!} />`;
  }

  const desc = field.desc || (field.type === 'jid-multi' && t('form.lines'));
  const about = html`${desc ? html`<p id="${id}-hint" class="hint" dir="auto">${desc}</p>` : nothing}${renderMedia(view)}`;
  const message = problem
    ? html`<p id="${id}-problem" part="problem" class="problem" role="alert">${problem}</p>`
    : nothing;
  if (field.type === 'list-multi') {
    return html`<fieldset part="field" class="field" aria-describedby=${describers(id)}>
      <legend part="label" class="label">${label}</legend>
      ${about} ${renderChoices(view)} ${message}
    </fieldset>`;
  }
  if (field.type === 'boolean') {
    return html`<div part="field" class="field">
      <label part="label" class="choice">
        <input type="checkbox" name=${field.var} aria-describedby=${describers(id)} ?checked=${isTrue(values[0])} />${label}
      </label>
      ${about} ${message}
    </div>`;
  }
  return html`<div part="field" class="field">
    <label part="label" class="label" for=${id}>${label}</label>
    ${about} ${renderControl(view)} ${message}
  </div>`;
}

const describers = (id: string) => `${id}-hint ${id}-problem`;

function renderChoices({ field, values, t }: FieldView) {
  const chosen = new Set(values);
  const boxes = [...field.options].map(
    ([value, label]) => html`<label class="choice">
      <input type="checkbox" name=${field.var} value=${value} ?checked=${chosen.has(value)} /><bdi>${label}</bdi>
    </label>`,
  );
  if (!field.isOpen) return boxes;
  const others = values.filter((value) => !field.options.has(value));
  return html`${boxes}<label class="field"><span class="hint">${t('form.others')}</span>
      <textarea part="input" class="input" dir="auto" name=${field.var} .defaultValue=${others.join('\n')}></textarea>
    </label>`;
}

function renderControl({ field, id, values, problem, isLocked }: FieldView) {
  const { var: name, type, required, options } = field;
  if (isMulti(field)) {
    return html`<textarea part="input" class="input" dir="auto" rows="3" id=${id} name=${name}
      aria-describedby=${describers(id)} aria-invalid=${!!problem} ?required=${required}
      .defaultValue=${values.join('\n')}></textarea>`;
  }
  const choices = [...options].map(
    ([value, label]) =>
      html`<option value=${value} ?selected=${value === values[0]}>${label}</option>`,
  );
  if (type === 'list-single' && !field.isOpen) {
    const hasChoice = required && options.has(values[0]!);
    return html`<select part="input" class="input" id=${id} name=${name}
      aria-describedby=${describers(id)} aria-invalid=${!!problem} ?required=${required}>
      ${hasChoice ? nothing : html`<option value=""></option>`}${choices}
    </select>`;
  }
  const isName = type === 'jid-single' || name === 'username';
  const autocomplete = /^(username|email)$/.test(name) ? name : 'off';
  return html`<input part="input" class="input" dir="auto" id=${id} name=${name}
      type=${type === 'text-private' ? 'password' : 'text'} value=${values[0] ?? ''}
      list=${choices.length ? `${id}-list` : nothing} autocomplete=${name === 'password' ? 'new-password' : autocomplete}
      autocapitalize=${isName ? 'off' : nothing} aria-describedby=${describers(id)} aria-invalid=${!!problem}
      ?required=${required} ?readonly=${isLocked}
    />${choices.length ? html`<datalist id="${id}-list">${choices}</datalist>` : nothing}`;
}
