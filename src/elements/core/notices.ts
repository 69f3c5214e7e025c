import { html, nothing } from 'lit';

/** Shows what went wrong. A screen reader announces it at once. */
export const problemNotice = (text: string | undefined) =>
  text ? html`<p part="error" class="notice problem" role="alert">${text}</p>` : nothing;

/** Shows what is going on. A screen reader announces it when idle. */
export function statusNotice(content: unknown) {
  const notice = content ? html`<div part="status" class="notice">${content}</div>` : nothing;
  return html`<div class="live" role="status">${notice}</div>`;
}
