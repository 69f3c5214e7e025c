import { css } from 'lit';

/** What stands on a picture of any colour, in an attachment and in the viewer. */
export const overlayStyles = css`
  .overlay {
    display: grid;
    position: relative;
    justify-items: center;
    gap: 0.5em;
    max-width: calc(100% - 1em);
  }
  .overlay > :is(button, .hint, .problem) {
    padding: 0.4em 1em;
    border-color: #fff5;
    border-radius: 1.25em;
    background: #14161ee0;
    color: #fff;
    font-size: 0.875em;
    text-align: center;
  }
  .overlay > button:hover {
    background: #14161e;
  }
  .overlay > button:focus-visible {
    outline: 2px solid #fff;
    box-shadow: 0 0 0 2px #14161e;
  }
  [part='play'] {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: 0.3em;
  }
  :is([part='play'], .stopped) svg {
    fill: currentColor;
  }
  [part='name'] {
    max-width: 100%;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
`;

export const styles = css`
  :host {
    display: block;
  }
  [part='frame'],
  [part='card'] {
    --_full: var(--xmpp-attachment-width, 20rem);
    display: grid;
    position: relative;
    max-width: 100%;
    overflow: hidden;
    border-radius: calc(var(--_radius) * 1.5);
    line-height: 1.3;
  }
  :focus-visible {
    outline-offset: -2px;
  }
  .about {
    display: flex;
    flex: 1;
    align-items: baseline;
    gap: 0.5em;
    min-width: 0;
  }
  [part='size'] {
    flex: none;
  }

  [part='frame'] {
    --_tallest: var(--xmpp-media-max-height, 32rem);
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    place-items: center;
    width: min(var(--_full), max(11rem, min(var(--_width), var(--_tallest) * var(--_ratio))));
    max-height: var(--_tallest);
    aspect-ratio: var(--_ratio);
  }
  [part='frame']:not(.painted, .sticker) {
    background: var(--_line);
  }
  [part='frame']:has(video) {
    background: #000;
  }
  [part='frame'].sticker {
    width: 10rem;
  }
  [part='frame'] > * {
    grid-area: 1 / 1;
  }
  img,
  video,
  canvas,
  [part='frame'] > [part='view'] {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    object-fit: scale-down;
  }
  video {
    object-fit: contain;
  }
  [part='thumbnail'],
  .cropped :is(img, canvas),
  :host([tile]) :is(img, canvas) {
    object-fit: cover;
  }
  /* A very tall picture is nearly always a screenshot, which is read from the top. */
  .cropped :is(img, canvas) {
    object-position: top;
  }
  :host([tile]) [part='frame'] {
    width: 100%;
    max-height: none;
    aspect-ratio: var(--_tile-ratio, 1);
    border-radius: 0;
  }
  [part='frame'] > svg {
    width: 2.5em;
    opacity: 0.35;
  }
  [part='frame']:has(.overlay > *) > svg {
    display: none;
  }
  [part='frame'] > [part='view'] {
    padding: 0;
    border: 0;
    border-radius: inherit;
    background: none;
    outline: 0;
    cursor: zoom-in;
  }
  /* The picture would cover the button's own outline. */
  [part='frame'] > [part='view']:focus-visible::after {
    content: '';
    position: absolute;
    inset: 0;
    border: 3px solid var(--_accent);
    border-radius: inherit;
    box-shadow: inset 0 0 0 2px #fff;
  }

  [part='caption'] {
    display: flex;
    position: relative;
    place-self: end stretch;
    align-items: center;
    padding: 1em 0.25em 0.15em;
    padding-inline-start: 0.75em;
    background: linear-gradient(transparent, #0009 55%);
    color: #fff;
    font-size: 0.8125em;
    text-shadow: 0 0 0.25em #000;
    pointer-events: none;
  }
  /* The player's own controls are at the bottom. */
  .video > [part='caption'] {
    align-self: start;
    padding-block: 0.15em 1em;
    background: linear-gradient(#0009 45%, transparent);
  }
  [part='frame']:not(:has(img, video)) > [part='caption'] {
    background: none;
    color: inherit;
    text-shadow: none;
  }
  [part='caption'] .round {
    outline-color: currentColor;
    pointer-events: auto;
  }
  [part='caption'] .hint {
    color: inherit;
  }
  [part='frame'] > [part='pause'] {
    position: relative;
    place-self: start end;
    margin: 0.5em;
    background: #14161ec0;
    color: #fff;
    font-size: 0.875em;
    outline-color: #fff;
  }
  [part='frame']:not(:hover, :focus-within) > :is([part='caption'], [part='pause']:not(.stopped)) {
    opacity: var(--_resting-opacity, 0);
  }
  /* Until there is a picture, only the name says what it is. */
  [part='frame']:has(.overlay > *) {
    --_resting-opacity: 1;
  }
  @media (pointer: coarse) {
    [part='frame'] {
      --_resting-opacity: 1;
    }
  }
  @media (prefers-reduced-motion: no-preference) {
    [part='caption'],
    [part='pause'] {
      transition: opacity 0.15s;
    }
  }

  [part='card'] {
    width: var(--_full);
    background: var(--_tint);
    outline: 1px solid var(--_line);
    outline-offset: -1px;
  }
  /* The button, the wait and the controls take turns in one row. */
  .player {
    grid-template-rows: auto minmax(3.15rem, auto);
  }
  .label {
    display: flex;
    align-items: center;
    gap: 0.75em;
    min-width: 0;
    padding: 0.65em;
  }
  .label .about {
    flex-direction: column;
    gap: 0.1em;
  }
  /* Its end says what it is, so it is not cut off. */
  .label [part='name'] {
    font-weight: 600;
    white-space: normal;
  }
  /* Red may not show on the host's bubble. */
  .label .problem {
    color: var(--xmpp-danger, currentColor);
  }
  [part='icon'] {
    display: grid;
    flex: none;
    place-items: center;
    width: 2.6em;
    height: 2.6em;
    border-radius: var(--_radius);
    background: var(--_line);
  }
  [part='card'] > :is(audio, button) {
    width: calc(100% - 1.3rem);
    min-height: 2.5rem;
    margin: 0 0.65rem 0.65rem;
  }
  [part='card'] > audio {
    height: 2.5rem;
  }
  [part='card'] > button {
    font-size: 0.875em;
  }
`;
