import { css } from 'lit';

/**
 * The theme, and the look of controls. Colours follow the page's text and `color-scheme`.
 *
 * @cssprop --xmpp-accent - Links, focus rings and the main button. Unless it is set, a link has the colour of the text around it.
 * @cssprop --xmpp-on-accent - The text of the main button.
 * @cssprop --xmpp-danger - Error messages, and the edge of an invalid input.
 * @cssprop --xmpp-border - The edge of inputs and buttons.
 * @cssprop [--xmpp-radius=0.5rem] - The rounding of controls. Cards and dialogs scale it up.
 */
export const controlStyles = css`
  :host {
    --_accent: var(--xmpp-accent, light-dark(#3550d6, #9db0ff));
    /* The host's background may be any colour, and only the text colour is sure to show on it. */
    --_mark: var(--xmpp-accent, currentColor);
    --_danger: var(--xmpp-danger, light-dark(#b42323, #ff9d94));
    --_radius: var(--xmpp-radius, 0.5rem);
    --_border: var(--xmpp-border, color-mix(in srgb, currentColor 48%, transparent));
    --_line: color-mix(in srgb, currentColor 15%, transparent);
    --_tint: color-mix(in srgb, currentColor 5%, transparent);
    accent-color: var(--_accent);
    overflow-wrap: anywhere;
  }
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  * {
    box-sizing: border-box;
  }
  :focus-visible {
    outline: 2px solid var(--_mark);
    outline-offset: 2px;
  }
  /* A string may be in another direction than the page, as the built-in English is on an Arabic one. */
  :is(p, h2, button, label, legend, .hint, .problem, .notice) {
    unicode-bidi: plaintext;
  }
  a {
    color: var(--_mark);
    text-underline-offset: 0.2em;
    unicode-bidi: isolate;
  }
  button,
  .button,
  .input {
    min-height: 2.5em;
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    background: none;
    color: inherit;
    font: inherit;
  }
  button,
  .button {
    padding: 0.45em 1em;
    font-weight: 600;
    cursor: pointer;
  }
  button:hover,
  .button:hover {
    background: var(--_tint);
  }
  button.primary {
    border-color: transparent;
    background: var(--_accent);
    color: var(--xmpp-on-accent, light-dark(#fff, #10142b));
  }
  button.primary:hover {
    filter: brightness(1.08);
  }
  :disabled,
  [aria-disabled='true'] {
    opacity: 0.55;
    cursor: default;
  }
  .hint,
  .problem {
    font-size: 0.875em;
  }
  .hint {
    color: color-mix(in srgb, currentColor 78%, transparent);
  }
  .problem {
    color: var(--_danger);
  }
  .placeholder {
    display: flex;
    align-items: center;
    place-content: center;
    gap: 0.5em;
    overflow: hidden;
    border-radius: var(--_radius);
    background: var(--_tint);
    outline: 1px dashed var(--_border);
    outline-offset: -1px;
    text-align: center;
  }
  /* An empty live region stays in the page, or a screen reader would miss its first text. */
  .unseen,
  .live:not(:has(*)) {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
`;

export const formStyles = css`
  :host {
    display: block;
    position: relative;
  }
  :focus-visible {
    outline-color: var(--_accent);
  }
  p,
  h2 {
    margin: 0;
  }
  h2 {
    font-size: 1.2em;
    font-weight: 600;
  }
  .stack,
  .field {
    display: flex;
    flex-direction: column;
    gap: 1em;
  }
  .field {
    gap: 0.375em;
  }
  .label {
    font-size: 0.925em;
    font-weight: 600;
  }
  .field:has(> [required]) > .label::after {
    content: ' *' / '';
    color: var(--_danger);
  }
  .input {
    width: 100%;
    padding: 0.45em 0.7em;
    outline-offset: -1px;
    resize: vertical;
  }
  [aria-invalid='true'] {
    border-color: var(--_danger);
    outline-color: var(--_danger);
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    justify-content: end;
    gap: 0.5em;
  }
  /* A notice has no border, since it would look like an input in forced colours. */
  .notice {
    padding: 0.6em 1em;
    border-radius: var(--_radius);
    background: var(--_tint);
    font-size: 0.925em;
  }
`;
