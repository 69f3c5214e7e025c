import { css } from 'lit';

export const styles = css`
  :host {
    /* As a flex item, the picture shrinks to a height that the host sets. */
    display: inline-flex;
    flex-direction: column;
    align-items: start;
    position: relative;
    max-width: 100%;
    vertical-align: middle;
  }
  img {
    display: block;
    min-height: 0;
    border-radius: inherit;
  }
  .placeholder {
    flex-wrap: wrap;
    padding: 0 0.4em;
    font-size: 0.875em;
  }
  [aria-busy='true'] {
    outline: 0;
  }
  /* A button must not be cut off by a small picture's box. */
  .placeholder:has(button) {
    min-width: 9em;
    overflow: visible;
    padding: 0.5em;
  }
`;
