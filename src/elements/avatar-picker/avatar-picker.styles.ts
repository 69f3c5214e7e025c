import { css } from 'lit';

export const styles = css`
  :host {
    max-width: 24rem;
  }
  .zone {
    display: flex;
    align-items: center;
    gap: 1em;
    padding: 1em;
    border: 1px dashed var(--_border);
    border-radius: calc(var(--_radius) * 1.5);
  }
  .zone.over {
    border-color: var(--_accent);
    background: var(--_tint);
  }
  .zone .field {
    align-items: start;
  }
  .zone > :first-child {
    --xmpp-avatar-size: 4.5rem;
    flex: none;
    width: 4.5rem;
    height: 4.5rem;
    border-radius: 50%;
    background: var(--_tint);
  }
  .button:has(:focus-visible) {
    outline: 2px solid var(--_accent);
    outline-offset: 2px;
  }
  [part='crop'] {
    position: relative;
    cursor: grab;
    touch-action: none;
    border-radius: var(--_radius);
    overflow: hidden;
  }
  [part='crop'] canvas {
    display: block;
    width: 100%;
  }
  [part='crop']::after {
    content: '';
    position: absolute;
    inset: 0;
    border: 2px solid #fff;
    border-radius: 50%;
    box-shadow: 0 0 0 20rem #0007;
    forced-color-adjust: none;
  }
  .zoom {
    display: flex;
    align-items: center;
    gap: 0.75em;
  }
  .zoom input {
    flex: 1;
    min-width: 0;
  }
  progress {
    display: block;
    width: 100%;
  }
  [part='remove'] {
    margin-inline-end: auto;
  }
`;
