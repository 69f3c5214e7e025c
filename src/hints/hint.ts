// The messages load on demand, since most pages never need one.

type Messages = typeof import('./messages.js');

const warned = new Set<keyof Messages>();

/** Warns once in the console of a developer's mistake, and says how to fix it. */
export function hint(mistake: keyof Messages, subject = '') {
  if (warned.has(mistake)) return;
  warned.add(mistake);
  import('./messages.js').then(
    (messages) => console.warn(`xmpp-elements: ${messages[mistake](subject)}`),
    () => {},
  );
}
