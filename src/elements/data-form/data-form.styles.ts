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
  .fixed {
    white-space: pre-line;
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
