import { css, html } from 'lit';

const PATHS = {
  image: 'M4 5h16v14H4zM4 16l5-5 4 4 2-2 5 5M15.5 9h.01',
  audio: 'M4 10v4M8 7v10M12 4v16M16 8v8M20 11v2',
  video: 'M3 6h12v12H3zM15 10.5l6-3.5v10l-6-3.5',
  other: 'M6 3h8l5 5v13H6zM14 3v5h5M9.5 13h6M9.5 17h6',
  play: 'M8 5.5v13l10.5-6.5z',
  pause: 'M9 6v12M15 6v12',
  download: 'M12 4v11M7 11l5 5 5-5M5 20h14',
  expand: 'M14 5h5v5M10 19H5v-5M19 5l-5.5 5.5M5 19l5.5-5.5',
  close: 'M6 6l12 12M18 6L6 18',
  prev: 'M14.5 5l-7 7 7 7',
  next: 'M9.5 5l7 7-7 7',
  attach:
    'M19 12l-7 7a4.6 4.6 0 0 1-6.5-6.5L13 5a3.1 3.1 0 0 1 4.4 4.4L10 16.8a1.5 1.5 0 0 1-2.2-2.2L14.4 8',
};

export const icon = (name: keyof typeof PATHS) =>
  html`<svg viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`;

/** The look of icons, and of round buttons with only an icon. */
export const iconStyles = css`
  svg {
    width: 1.4em;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.7;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .round {
    display: grid;
    flex: none;
    place-items: center;
    width: 2.25em;
    height: 2.25em;
    min-height: 0;
    padding: 0;
    border: 0;
    border-radius: 50%;
    color: inherit;
    cursor: pointer;
  }
  .round:hover {
    background: var(--_line);
  }
`;
