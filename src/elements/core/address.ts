import { html } from 'lit';
import { join } from 'lit/directives/join.js';
import { displayParts } from '../../protocol/address/display.js';

/** Holds the place of addresses in a sentence, until `withAddresses` fills it. */
export const ADDRESSES = '\ufffc';

/** Each piece is isolated, so that right-to-left text reorders neither the address nor its sentence. */
function address(jid: string) {
  const { local, domain, resource } = displayParts(jid);
  const isolated = (text: string) => html`<bdi>${text}</bdi>`;
  const dotted = (text: string) => join(text.split('.').map(isolated), html`.<wbr />`);
  const user = local && html`${dotted(local)}@<wbr />`;
  const device = resource && html`/${isolated(resource)}`;
  return html`<bdi dir="ltr">${user}${dotted(domain)}${device}</bdi>`;
}

export const withAddresses = (sentence: string, ...jids: string[]) =>
  sentence
    .split(ADDRESSES)
    .map((words, at) => [at ? [...join(jids.map(address), ', ')] : '', words]);
