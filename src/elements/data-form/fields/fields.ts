import { html, nothing } from 'lit';
import { webUrl } from '../../../protocol/core/url.js';
import { isProofOfWork } from '../../../protocol/form/captcha.js';
import { externalLink } from '../../core/links.js';
import { controlKindOf } from '../field-input.js';
import {
  describedBy,
  renderCheckbox,
  renderCheckboxes,
  renderControl,
  renderOtherValues,
} from './controls.js';
import { type FieldView, labelOf } from './field-view.js';

const MEDIA_PARTS = 'label, media, image, audio, video, alt, consent, retry, link, input, problem';

export function renderMedia(view: FieldView, withInput = false) {
  const { field, index, input, stanza, from, source, problem } = view;
  if (!field.media) return nothing;
  return html`<xmpp-media-field
    exportparts=${MEDIA_PARTS}
    loading="eager"
    var=${field.var}
    ?media-only=${!withInput}
    data-field=${withInput ? index : nothing}
    value=${withInput ? input.text : nothing}
    .from=${from}
    .found=${{ stanza, media: field.media }}
    .source=${source}
    .problem=${problem}
  ></xmpp-media-field>`;
}

/** Whether `<xmpp-media-field>` can supply the input, which holds one editable line. */
const fitsMediaField = ({ field, isLocked }: FieldView) =>
  field.type.startsWith('text-') &&
  controlKindOf(field) === 'input' &&
  field.values.length <= 1 &&
  !field.repeats &&
  !isLocked;

/** Renders checkboxes for the values after the first, in a field whose control holds only one. */
function renderExtraValues(view: FieldView) {
  const boxes = renderCheckboxes(view);
  if (!boxes.length) return nothing;
  return html`<fieldset class="field">
    <legend class="hint">${view.t('form.further')}</legend>
    ${boxes}
  </fieldset>`;
}

export function renderField(view: FieldView) {
  const { field, id, problem, t } = view;
  const { values } = field;
  if (field.type === 'hidden' || isProofOfWork(field)) return nothing;
  if (field.type === 'fixed') {
    const texts = new Set([field.label, values.join('\n'), field.desc].filter(Boolean));
    return html`<p class="fixed">${view.linkify([...texts].join('\n'))}</p>
      ${renderMedia(view)}`;
  }
  if (field.media && fitsMediaField(view)) return renderMedia(view, true);

  // ejabberd sends the link to its CAPTCHA page as a text field, though it is not for editing.
  const page = field.var === 'captcha-fallback-url' && webUrl(values[0]);
  if (page) return html`<p class="fixed hint">${externalLink(page.href, labelOf(field, t))}</p>`;

  const control = controlKindOf(field);
  const name = labelOf(field, t);
  const label = html`<bdi>${name}</bdi>`;
  const desc =
    (field.desc !== name && field.desc) ||
    (control === 'lines' && field.type !== 'text-multi' && t('form.lines'));
  const hint = desc ? html`<p id="${id}-hint" class="hint" dir="auto">${desc}</p>` : nothing;
  const description = html`${hint}${renderMedia(view)}`;
  const message = problem
    ? html`<p id="${id}-problem" part="problem" class="problem" role="alert">${problem}</p>`
    : nothing;
  if (control === 'checkboxes') {
    return html`<fieldset part="field" class="field" aria-describedby=${describedBy(id)}>
      <legend part="label" class="label">${label}</legend>
      ${description} ${renderCheckboxes(view)} ${renderOtherValues(view)} ${message}
    </fieldset>`;
  }
  if (control === 'checkbox') {
    return html`<div part="field" class="field">
      <label part="label" class="choice">${renderCheckbox(view)}${label}</label>
      ${description} ${message} ${renderExtraValues(view)}
    </div>`;
  }
  return html`<div part="field" class="field">
    <label part="label" class="label" for=${id}>${label}</label>
    ${description} ${renderControl(view)} ${message} ${renderExtraValues(view)}
  </div>`;
}
