import { css } from 'lit';

export const styles = css`
  ul {
    display: grid;
    gap: 0.4em;
    margin: 0;
    padding: 0;
    list-style: none;
  }
  [part='command'] {
    width: 100%;
    border-color: var(--_line);
    font-weight: 500;
    text-align: start;
  }
  [part~='note'] {
    white-space: pre-line;
  }
  .warn {
    border-inline-start: 3px solid var(--_border);
  }
  [part='prev'] {
    margin-inline-end: auto;
  }
  h2:focus-visible {
    outline: 0;
  }
`;
