import { css } from 'lit';

export const styles = css`
  :host {
    display: block;
  }
  .file {
    --_full: var(--xmpp-attachment-width, 20rem);
    --_tallest: var(--xmpp-media-max-height, 32rem);
    width: min(var(--_full), max(11rem, min(var(--_width), var(--_tallest) * var(--_ratio))));
    max-width: 100%;
    overflow: hidden;
    border-radius: calc(var(--_radius) * 1.5);
    background: var(--_tint);
    outline: 1px solid var(--_line);
    outline-offset: -1px;
    line-height: 1.3;
  }
  .card {
    display: grid;
    position: relative;
    width: var(--_full);
  }
  /* The button, the wait and the controls take turns in one row. */
  .player {
    grid-template-rows: auto minmax(3.15rem, auto);
  }
  .sticker {
    width: 10rem;
    background: none;
    outline: 0;
  }
  svg {
    width: 1.4em;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.7;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  :focus-visible {
    outline-offset: -2px;
  }

  .frame {
    display: grid;
    position: relative;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    place-items: center;
    width: 100%;
    max-height: var(--_tallest);
    aspect-ratio: var(--_ratio);
    overflow: hidden;
  }
  .frame:not(:has(img, video)) {
    background: var(--_tint);
  }
  .frame > * {
    grid-area: 1 / 1;
  }
  .frame > :is(img, video) {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    object-fit: scale-down;
  }
  .frame > video {
    object-fit: contain;
  }
  .frame:has(video) {
    background: #000;
  }
  .frame > [part='thumbnail'] {
    object-fit: cover;
  }
  .frame > svg {
    width: 2.5em;
    opacity: 0.35;
  }
  .frame:has(.overlay > *) > svg {
    display: none;
  }
  .overlay {
    display: grid;
    position: relative;
    justify-items: center;
    gap: 0.5em;
    max-width: calc(100% - 1em);
  }
  /* On a preview of any colour. */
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
  [part='play'] svg {
    fill: currentColor;
  }

  progress {
    position: relative;
    place-self: end stretch;
    width: 100%;
    height: 0.25em;
    appearance: none;
    border: 0;
    background: var(--_line);
  }
  ::-webkit-progress-bar {
    background: none;
  }
  ::-webkit-progress-value {
    background: var(--_mark);
  }
  ::-moz-progress-bar {
    background: var(--_mark);
  }
  progress:indeterminate {
    background: linear-gradient(var(--_mark) 0 0) 0 / 30% no-repeat var(--_line);
  }
  :indeterminate::-moz-progress-bar {
    background: none;
  }
  @media (prefers-reduced-motion: no-preference) {
    progress:indeterminate {
      animation: sweep 1s ease-in-out infinite alternate;
    }
  }
  @keyframes sweep {
    to {
      background-position: 100%;
    }
  }

  .label {
    display: flex;
    align-items: center;
    gap: 0.5em;
    min-width: 0;
    min-height: 2.25em;
    padding-inline: 0.75em 0.25em;
    font-size: 0.875em;
  }
  .about {
    display: flex;
    flex: 1;
    align-items: baseline;
    gap: 0.5em;
    min-width: 0;
  }
  [part='name'] {
    max-width: 100%;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  [part='size'] {
    flex: none;
  }
  [part='download'] {
    display: grid;
    flex: none;
    place-items: center;
    width: 2.25em;
    height: 2.25em;
    border-radius: 50%;
    color: inherit;
    cursor: pointer;
  }
  [part='download']:hover {
    background: var(--_line);
  }

  /* Red may not show on the host's bubble. */
  .problem {
    color: var(--xmpp-danger, currentColor);
  }

  .card .label {
    gap: 0.75em;
    padding: 0.65em;
    font-size: 1em;
  }
  .card .about {
    flex-direction: column;
    gap: 0.1em;
  }
  /* Its end says what it is, so it is not cut off. */
  .card [part='name'] {
    font-weight: 600;
    white-space: normal;
  }
  .icon {
    display: grid;
    flex: none;
    place-items: center;
    width: 2.6em;
    height: 2.6em;
    border-radius: var(--_radius);
    background: var(--_line);
  }
  .card > :is(audio, button) {
    width: calc(100% - 1.3rem);
    height: auto;
    min-height: 2.5rem;
    margin: 0 0.65rem 0.65rem;
  }
  .card > progress {
    position: absolute;
    bottom: 0;
  }
  .card > audio {
    height: 2.5rem;
  }
  .card > button {
    font-size: 0.875em;
  }
`;
