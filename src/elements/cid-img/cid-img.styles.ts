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
    place-content: center;
    gap: 0.5em;
    max-width: 100%;
    padding: 0 0.4em;
    overflow: hidden;
    border-radius: var(--_radius);
    background: var(--_tint);
    outline: 1px dashed var(--_border);
    outline-offset: -1px;
    text-align: center;
    font-size: 0.875em;
  }
  [aria-busy='true'] {
    outline: 0;
  }
  /* A button must not be cut off by a small picture's box. */
  .placeholder:has(button) {
    min-width: 9em;
    min-height: min-content;
    overflow: visible;
    padding: 0.5em;
  }
`;
