import { html } from 'lit';
import { join } from 'lit/directives/join.js';
import { displayParts } from '../../protocol/address/display.js';
import type { Translate } from './localize.js';

/** Marks the place of the addresses in a translated sentence. */
const MARKER = '\ufffc';

/** Each piece is isolated, or right-to-left text could reorder the address or its sentence. */
function renderAddress(jid: string) {
  const { local, domain, resource } = displayParts(jid);
  const isolated = (text: string) => html`<bdi>${text}</bdi>`;
  const dotted = (text: string) => join(text.split('.').map(isolated), html`.<wbr />`);
  const user = local && html`${dotted(local)}@<wbr />`;
  const device = resource && html`/${isolated(resource)}`;
  return html`<bdi dir="ltr">${user}${dotted(domain)}${device}</bdi>`;
}

/** Translates a sentence, and renders the addresses in place of its `{jid}` or `{jids}`. */
export const withAddresses = <Key>(t: Translate<Key>, key: Key, ...jids: string[]) =>
  t(key, { jid: MARKER, jids: MARKER })
    .split(MARKER)
    .map((words, index) => [index ? [...join(jids.map(renderAddress), ', ')] : '', words]);
