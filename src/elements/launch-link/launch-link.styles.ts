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
    padding: 1em;
    border: 1px solid var(--_line);
    border-radius: calc(var(--_radius) * 1.5);
    background: var(--_tint);
    text-align: center;
    vertical-align: top;
  }
  .card a {
    padding: 0.45em 1em;
    border: 1px solid transparent;
    border-radius: var(--_radius);
    background: var(--_accent);
    color: var(--xmpp-on-accent, light-dark(#fff, #10142b));
    font-weight: 600;
    text-decoration: none;
    outline-color: var(--_accent);
  }
  svg {
    width: var(--xmpp-qr-size, 11rem);
    max-width: 100%;
    margin: auto;
    border-radius: var(--_radius);
    forced-color-adjust: none;
  }
  [name='help']::slotted(*) {
    font-size: 0.875em;
  }
  :not(.card) > [name='help']::slotted(*) {
    margin-inline-start: 0.5em;
  }
`;
