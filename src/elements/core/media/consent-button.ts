import { html, nothing } from 'lit';
import type { Translate } from '../localize.js';
import type { MediaLoader } from './media-loader.js';

export function consentButton(loader: MediaLoader, t: Translate<'media.load' | 'media.load-from'>) {
  const host = loader.asking;
  if (host === undefined) return nothing;
  const agree = (event: Event) => {
    // The image may be inside a link.
    event.preventDefault();
    loader.consent();
  };
  const label = host ? t('media.load-from', { host }) : t('media.load');
  return html`<button part="consent" type="button" @click=${agree}>${label}</button>`;
}
