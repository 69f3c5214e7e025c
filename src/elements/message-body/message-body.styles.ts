import { css } from 'lit';

export const styles = css`
  :host {
    display: block;
    /* Whatever a sender's styles do, they do it inside this box. */
    contain: paint;
  }
  .plain {
    white-space: pre-wrap;
  }
  .page {
    content-visibility: auto;
  }
  /* With colours and a font of its own, so that the sender's styles cannot hide it. */
  [part='link-target'] {
    margin-inline-start: 0.3em;
    padding: 0 0.3em;
    border-radius: 0.3em;
    background: Canvas;
    color: CanvasText;
    font: max(0.875em, 0.75rem) system-ui, sans-serif;
  }
  :focus-visible {
    outline-offset: -2px;
  }
  p,
  ul,
  ol,
  blockquote {
    margin: 0;
  }
  :is(p, ul, ol, blockquote) + :is(p, ul, ol, blockquote) {
    margin-top: 0.5em;
  }
  ul,
  ol {
    padding-inline-start: 1.5em;
  }
  blockquote {
    padding-inline-start: 0.75em;
    border-inline-start: 3px solid var(--_border);
  }
`;
