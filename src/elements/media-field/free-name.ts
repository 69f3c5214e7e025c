/** Servers read `_method` as a command, and `to[]` or `user[admin]` as a part of another field. */
const SPECIAL = /^_|\[/;

/** Whether a control can submit under a name that a stranger chose, and overrule none of the form's. */
export function isFreeName(name: string, control: Element, form: HTMLFormElement | null): boolean {
  if (SPECIAL.test(name)) return false;
  if (!form) return true;
  // Not `form.elements`, which a control of that name would hide.
  const all = Reflect.get(HTMLFormElement.prototype, 'elements', form);
  return ![...all].some((other) => other !== control && other.getAttribute('name') === name);
}
