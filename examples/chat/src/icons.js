import { html } from 'lit';

const icon = (path) => html`<svg viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;

export const BACK = icon('M15 5l-7 7 7 7');
export const CLOSE = icon('M6 6l12 12M18 6L6 18');
export const SEND = icon('M12 19V5M6 11l6-6 6 6');
