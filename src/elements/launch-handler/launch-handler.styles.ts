import { css } from 'lit';

/**
 * @cssprop --xmpp-surface - The dialog's background.
 * @cssprop --xmpp-on-surface - The dialog's text.
 */
export const styles = css`
  dialog {
    position: fixed;
    inset: 0;
    width: min(28rem, 100vw - 1.5rem);
    max-width: none;
    max-height: calc(100dvh - 1.5rem);
    padding: 1.5em;
    overflow: auto;
    border: 1px solid var(--_line);
    border-radius: calc(var(--_radius) * 2);
    background: var(--xmpp-surface, light-dark(#fff, #1f222c));
    color: var(--xmpp-on-surface, light-dark(#1b1e28, #e9ebf2));
    box-shadow: 0 1.5rem 4rem #0004;
  }
  dialog:modal {
    visibility: visible;
    pointer-events: auto;
  }
  dialog::backdrop {
    background: #0b0e1a80;
  }
  /* A non-modal dialog moves to a corner, so that it does not cover the host's sign-in form. */
  dialog:not(:modal) {
    z-index: 1000;
    margin-bottom: 0.75rem;
    margin-inline-end: 0.75rem;
  }
  header {
    display: flex;
    align-items: start;
    gap: 0.75em;
  }
  header .field {
    flex: 1;
    gap: 0.2em;
  }
  [part='close'] {
    flex: none;
    width: 2em;
    min-height: 2em;
    padding: 0;
    border-color: transparent;
  }
  [part='close'] svg {
    display: block;
    width: 0.8em;
    margin: auto;
    stroke: currentColor;
    stroke-width: 1.5;
  }
  [part='status']:has(button) {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 0.75em;
  }
  [part='status'] button {
    flex: none;
  }
`;
