import { css } from 'lit';

export const styles = css`
  :host([qr]) {
    display: inline-block;
    max-width: 100%;
  }
  .card {
    display: inline-flex;
    position: relative;
    flex-direction: column;
    gap: 0.6em;
    max-width: 100%;
    padding: 1em 1.15em;
    border: 1px solid var(--_line);
    border-radius: calc(var(--_radius) * 1.5);
    background: var(--_tint);
    vertical-align: top;
  }
  .card a {
    font-weight: 600;
  }
  :host([qr]) .card {
    align-items: center;
    text-align: center;
  }
  svg {
    width: var(--xmpp-qr-size, 11rem);
    max-width: 100%;
    border-radius: var(--_radius);
    forced-color-adjust: none;
  }
  button {
    min-width: 8em;
    font-size: 0.875em;
  }
  [name='help']::slotted(*) {
    font-size: 0.875em;
  }
  :not(.card) > [name='help']::slotted(*) {
    margin-inline-start: 0.5em;
  }
`;
