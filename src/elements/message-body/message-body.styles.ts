import { css } from 'lit';

export const styles = css`
  :host {
    display: block;
    /* A sender's styles cannot paint outside this box. */
    contain: paint;
  }
  :host(:state(backlog)) {
    content-visibility: auto;
    contain-intrinsic-block-size: auto 1lh;
  }
  .plain,
  pre {
    white-space: pre-wrap;
  }
  /* Each line takes its direction from its own text. */
  :is(div, p, li, dt, dd, td, th, blockquote, pre) {
    unicode-bidi: plaintext;
  }
  :host(:state(only-emoji)) [part='body'] {
    font-size: 2.5em;
    line-height: 1.25;
  }
  [part='error'] {
    font-style: italic;
  }
  [part='preview'] {
    display: flex;
    flex-wrap: wrap;
    position: relative;
    align-items: center;
    gap: 0.5em 0.75em;
    max-width: 26rem;
    padding: 0.6em 0.75em;
    border-radius: var(--_radius);
    background: var(--_tint);
    outline: 1px solid var(--_line);
    outline-offset: -1px;
    line-height: 1.3;
  }
  [part='preview'] > a {
    display: grid;
    flex: 1 9em;
    gap: 0.15em;
    color: inherit;
    text-decoration: none;
  }
  /* The whole card is the link, but for the picture's own button. */
  [part='preview'] > a::after {
    content: '';
    position: absolute;
    inset: 0;
  }
  [part='preview'] > a:hover b {
    text-decoration: underline;
  }
  [part='preview'] :is(b, span) {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
  }
  [part='preview'] b {
    font-weight: 600;
  }
  [part='preview'] span {
    font-size: 0.875em;
  }
  [part='preview'] bdi {
    justify-self: start;
  }
  [part='preview'] > :state(blocked) {
    position: relative;
  }
  [part='preview'] > :state(error) {
    display: none;
  }
  [part='preview'] > ::part(image) {
    display: block;
    width: 4.5em;
    height: 4.5em;
    border-radius: calc(var(--_radius) / 2);
    object-fit: cover;
  }
  .action {
    font-style: italic;
  }
  [part='sender'],
  .heading {
    font-weight: 600;
  }
  :is([part='body'], [part='spoiler'], [part='preview'], [part='grid'], xmpp-attachment)
    + :not([tile]) {
    margin-top: 0.4em;
  }
  [part='grid'] {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 2px;
    width: var(--xmpp-attachment-width, 20rem);
    max-width: 100%;
    overflow: hidden;
    border-radius: calc(var(--_radius) * 1.5);
  }
  /* An odd picture takes a whole row, and so does the card of one that has failed. */
  [tile]:first-child:nth-last-child(odd),
  [tile]:state(error) {
    --_tile-ratio: 16 / 9;
    grid-column: span 2;
  }
  [part='spoiler'] {
    display: flex;
    align-items: center;
    gap: 0.6em;
    min-height: 2em;
    padding: 0.2em 0.75em;
    border-style: dashed;
    font-size: 0.925em;
    text-align: start;
  }
  [part='spoiler']::after {
    content: '';
    flex: none;
    width: 0.45em;
    height: 0.45em;
    border: solid;
    border-width: 0 2px 2px 0;
    rotate: 45deg;
    translate: 0 -0.15em;
  }
  [aria-expanded='true']::after {
    rotate: 225deg;
    translate: 0 0.15em;
  }
  .emoji {
    vertical-align: top;
  }
  .emoji::part(image) {
    width: auto;
    max-width: 4lh;
    height: 1lh;
  }
  .sticker::part(image) {
    width: auto;
    max-width: min(100%, var(--xmpp-sticker-size, 10rem));
    max-height: var(--xmpp-sticker-size, 10rem);
  }
  .page {
    content-visibility: auto;
  }
  /* The real host has its own colours and font, so that the sender's styles cannot hide it. */
  [part='link-target'] {
    margin-inline-start: 0.3em;
    padding: 0 0.3em;
    border-radius: 0.3em;
    background: Canvas;
    color: CanvasText;
    font:
      max(0.875em, 0.75rem) system-ui,
      sans-serif;
  }
  :focus-visible {
    outline-offset: -2px;
  }
  :is(p, ul, ol, dl, blockquote, pre, table) {
    margin: 0;
  }
  :is(p, ul, ol, dl, blockquote, pre, table) + :is(p, ul, ol, dl, blockquote, pre, table) {
    margin-top: 0.5em;
  }
  .plain :is(blockquote, pre) {
    margin-block: 0.25em;
  }
  code,
  pre {
    border-radius: calc(var(--_radius) / 2);
    background: color-mix(in srgb, currentColor 8%, transparent);
    font:
      0.9em ui-monospace,
      monospace;
  }
  code {
    padding: 0.1em 0.2em;
  }
  pre {
    padding: 0.5em 0.7em;
    line-height: 1.4;
  }
  pre code {
    padding: 0;
    background: none;
    font: inherit;
  }
  table {
    border-collapse: collapse;
  }
  td,
  th {
    padding: 0.2em 0.6em;
    border: 1px solid var(--_line);
    text-align: start;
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
