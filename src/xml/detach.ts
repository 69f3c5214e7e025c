/** The same text as a new string. A piece that a parser has cut keeps its whole stanza in memory. */
export const detach = (text: string) => [text.slice(0, 1), text.slice(1)].join('');
