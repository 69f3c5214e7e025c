import { html } from 'lit';

const PATHS = {
  image: 'M4 5h16v14H4zM4 16l5-5 4 4 2-2 5 5M15.5 9h.01',
  audio: 'M4 10v4M8 7v10M12 4v16M16 8v8M20 11v2',
  video: 'M3 6h12v12H3zM15 10.5l6-3.5v10l-6-3.5',
  other: 'M6 3h8l5 5v13H6zM14 3v5h5M9.5 13h6M9.5 17h6',
  play: 'M8 5.5v13l10.5-6.5z',
  download: 'M12 4v11M7 11l5 5 5-5M5 20h14',
};

export const icon = (name: keyof typeof PATHS) =>
  html`<svg viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`;
