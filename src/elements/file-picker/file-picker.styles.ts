import { css } from 'lit';

export const styles = css`
  :host {
    display: block;
  }
  /* If the host gives the tag \`display: contents\`, the tray takes a row above the composer's. */
  [part='tray'] {
    display: grid;
    position: relative;
    flex-basis: 100%;
    grid-column: 1 / -1;
    grid-template-columns: repeat(auto-fill, minmax(min(15em, 100%), 1fr));
    order: -1;
    align-items: start;
    gap: 0.5em;
    max-height: min(16em, 40vh);
    margin: 0 0 0.5em;
    padding: 0;
    overflow: auto;
    list-style: none;
    line-height: 1.3;
  }
  [part='item'] {
    display: grid;
    position: relative;
    grid-template-columns: auto minmax(0, 1fr) auto;
    align-items: center;
    gap: 0.4em 0.6em;
    padding: 0.4em;
    border-radius: calc(var(--_radius) * 1.5);
    background: var(--_tint);
    outline: 1px solid var(--_line);
    outline-offset: -1px;
    clip-path: inset(0 round calc(var(--_radius) * 1.5));
  }
  [part='thumbnail'] {
    display: grid;
    place-items: center;
    width: 3em;
    height: 3em;
    overflow: hidden;
    border-radius: var(--_radius);
    background: var(--_line);
  }
  canvas {
    width: 3em;
  }
  .about {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    justify-items: start;
  }
  .details {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 0.75em;
  }
  [part='name'] {
    max-width: 100%;
    overflow: hidden;
    font-size: 0.925em;
    font-weight: 600;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  label {
    display: flex;
    align-items: center;
    gap: 0.35em;
    min-height: 24px;
    cursor: pointer;
  }
  input {
    margin: 0;
  }
  p,
  [part='retry'] {
    grid-column: 1 / -1;
    margin: 0 0.25em 0.15em;
  }
  [part='retry'] {
    min-height: 2.25em;
    padding-block: 0.2em;
    font-size: 0.875em;
  }
  progress {
    --_mark: var(--_accent);
  }
  [part='choose'] {
    width: 2.5em;
    height: 2.5em;
  }
  :host(:state(dragover)) [part='choose'] {
    background: var(--_line);
    outline: 2px dashed var(--_accent);
  }
`;
