import { html, nothing } from 'lit';
import { webUrl } from '../../../protocol/core/url.js';
import { isProofOfWork } from '../../../protocol/form/captcha.js';
import { externalLink } from '../../core/links.js';
import { controlOf } from '../entries.js';
import {
  describers,
  renderBoxes,
  renderCheckbox,
  renderControl,
  renderOthers,
} from './controls.js';
import type { FieldView } from './field-view.js';
import { labelOf } from './wording.js';

const MEDIA_PARTS = 'label, media, image, audio, video, alt, consent, retry, link, input, problem';

export function renderMedia(
  { field, index, entry, stanza, from, source, problem }: FieldView,
  withInput = false,
) {
  if (!field.media) return nothing;
  return html`<xmpp-media-field
    exportparts=${MEDIA_PARTS}
    loading="eager"
    var=${field.var}
    ?media-only=${!withInput}
    data-field=${withInput ? index : nothing}
    value=${withInput ? entry.text : nothing}
    .from=${from}
    .found=${{ stanza, media: field.media }}
    .source=${source}
    .problem=${problem}
  ></xmpp-media-field>`;
}

/** Whether the input of a media field will do, which is for one line that can be edited. */
const fitsMediaField = ({ field, isLocked }: FieldView) =>
  field.type.startsWith('text-') &&
  controlOf(field) === 'input' &&
  field.values.length <= 1 &&
  !field.repeats &&
  !isLocked;

/** The values that a control for one value has no room for. */
function renderFurther(view: FieldView) {
  const boxes = renderBoxes(view);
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
    return html`<p class="fixed">${view.linked([...texts].join('\n'))}</p>
      ${renderMedia(view)}`;
  }
  if (field.media && fitsMediaField(view)) return renderMedia(view, true);

  // ejabberd offers its web page in a text field, though it is nothing to edit.
  const page = field.var === 'captcha-fallback-url' && webUrl(values[0]);
  if (page) return html`<p class="fixed hint">${externalLink(page.href, labelOf(field, t))}</p>`;

  const control = controlOf(field);
  const name = labelOf(field, t);
  const label = html`<bdi>${name}</bdi>`;
  const desc =
    (field.desc !== name && field.desc) ||
    (control === 'lines' && field.type !== 'text-multi' && t('form.lines'));
  const about = html`${desc ? html`<p id="${id}-hint" class="hint" dir="auto">${desc}</p>` : nothing}${renderMedia(view)}`;
  const message = problem
    ? html`<p id="${id}-problem" part="problem" class="problem" role="alert">${problem}</p>`
    : nothing;
  if (control === 'boxes') {
    return html`<fieldset part="field" class="field" aria-describedby=${describers(id)}>
      <legend part="label" class="label">${label}</legend>
      ${about} ${renderBoxes(view)} ${renderOthers(view)} ${message}
    </fieldset>`;
  }
  if (control === 'checkbox') {
    return html`<div part="field" class="field">
      <label part="label" class="choice">${renderCheckbox(view)}${label}</label>
      ${about} ${message} ${renderFurther(view)}
    </div>`;
  }
  return html`<div part="field" class="field">
    <label part="label" class="label" for=${id}>${label}</label>
    ${about} ${renderControl(view)} ${message} ${renderFurther(view)}
  </div>`;
}
