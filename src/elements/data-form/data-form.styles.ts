import { css } from 'lit';

export const styles = css`
  fieldset,
  dl,
  dd {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  legend {
    margin-bottom: 0.375em;
    padding: 0;
  }
  option {
    background: Canvas;
    color: CanvasText;
  }
  .fixed,
  td {
    white-space: pre-line;
  }
  /* With \`dir="auto"\`, Chromium would take quadratic time over many links or lines. */
  .fixed,
  td,
  textarea {
    unicode-bidi: plaintext;
  }
  .chunk,
  .long tbody {
    content-visibility: auto;
    contain-intrinsic-block-size: auto 200em;
  }
  /* The padding makes room for focus rings, which content-visibility would clip. */
  .chunk {
    margin: -4px;
    padding: 4px;
  }
  .choice {
    display: flex;
    align-items: center;
    gap: 0.6em;
    min-height: 1.6em;
  }
  .choice input {
    flex: none;
    width: 1.1em;
    height: 1.1em;
    margin: 0;
    font: inherit;
  }
  .scroller {
    overflow-x: auto;
    border: 1px solid var(--_line);
    border-radius: var(--_radius);
  }
  table {
    width: 100%;
    border-collapse: collapse;
    overflow-wrap: normal;
  }
  /* The browser can skip off-screen rows only if no column's width depends on them. */
  .long,
  .long > * {
    display: block;
  }
  .long {
    min-width: calc(var(--_columns) * 8em);
    overflow-wrap: anywhere;
  }
  .long tr {
    display: grid;
    grid: auto / auto-flow minmax(0, 1fr);
  }
  th,
  td {
    padding: 0.6em 1em;
    text-align: start;
  }
  th {
    background: var(--_tint);
    font-size: 0.925em;
    font-weight: 600;
  }
  td {
    border-top: 1px solid var(--_line);
  }
`;
