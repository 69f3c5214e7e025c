const mark = (textContent: string) =>
  Object.assign(document.createElement('b'), { part: 'mention', textContent });

/** Marks the user's name in a message. */
export const markMentions = (text: string) =>
  text.split(/\b(Robin)\b/).map((piece, index) => (index % 2 ? mark(piece) : piece));
