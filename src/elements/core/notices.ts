import { html, nothing } from 'lit';

/** What went wrong, said at once to a screen reader. */
export const problemNotice = (text: string | undefined) =>
  text ? html`<p part="error" class="notice problem" role="alert">${text}</p>` : nothing;

/** What is going on, said when a screen reader is idle. */
export const statusNotice = (content: unknown) =>
  html`<div class="live" role="status">${
    content ? html`<div part="status" class="notice">${content}</div>` : nothing
  }</div>`;
