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
