import { css } from 'lit';

export const styles = css`
  :host {
    display: inline-block;
    position: relative;
    max-width: 100%;
    vertical-align: middle;
  }
  img {
    display: block;
    max-width: 100%;
    border-radius: inherit;
    object-fit: contain;
  }
  .placeholder {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: center;
    place-content: center;
    gap: 0.25em 0.6em;
    max-width: 100%;
    padding: 0 0.4em;
    overflow: hidden;
    border-radius: var(--_radius);
    background: var(--_tint);
    outline: 1px dashed var(--_line);
    outline-offset: -1px;
    text-align: center;
  }
  /* A button must not be cut off by a small picture's box. */
  .placeholder:has(button) {
    width: auto !important;
    height: auto !important;
    aspect-ratio: auto !important;
    padding: 0.4em 0.6em;
  }
  button {
    min-height: 2em;
    padding: 0.2em 0.7em;
    font-size: 0.875em;
  }
`;
