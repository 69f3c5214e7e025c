export type XmppErrorCode =
  | 'invalid'
  | 'not-found'
  | 'forbidden'
  | 'timeout'
  | 'offline'
  | 'too-large'
  | 'unsupported-type'
  | 'undecodable';

/** Every failure that this library reports. The message names the cause. */
export class XmppError extends Error {
  override readonly name = 'XmppError';
  readonly code: XmppErrorCode;
  /**
   * The RFC 6120 condition if the other side refused. Ours are `policy`, `cors`, `no-crypto`,
   * `heic`, `svg` and `own-account`.
   */
  readonly condition?: string;
  /** What the other side said with its refusal. */
  readonly text?: string;

  constructor(
    code: XmppErrorCode,
    message: string,
    details: { condition?: string; text?: string; cause?: unknown } = {},
  ) {
    super(message, details);
    this.code = code;
    this.condition = details.condition;
    this.text = details.text;
  }

  /** Goes by name, so that it holds for the errors of another copy of this library too. */
  static override [Symbol.hasInstance](value: unknown): value is XmppError {
    return (value as Error | undefined)?.name === 'XmppError';
  }
}

export const offline = () => new XmppError('offline', 'There is no connection to the XMPP server.');

export const forgotten = () =>
  new XmppError('not-found', 'The source was cleared, or another account signed in, meanwhile.');

/** Passes an `XmppError` on, and wraps anything else in one. */
export function toXmppError(cause: unknown, code: XmppErrorCode): XmppError {
  if (cause instanceof XmppError) return cause;
  return new XmppError(code, cause instanceof Error ? cause.message : String(cause), { cause });
}

/** Runs a reader and returns its failure as a value. */
export function attempt<T>(read: () => T): T | XmppError {
  try {
    return read();
  } catch (error) {
    return toXmppError(error, 'invalid');
  }
}

/** Runs a reader where bad input means no more than missing input. */
export function optional<T>(read: () => T): T | undefined {
  const result = attempt(read);
  return result instanceof XmppError ? undefined : result;
}

/** Remote text, cut to fit in a message. */
export const quote = (text: string) => `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
