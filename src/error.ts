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
   * The RFC 6120 condition if the other side refused. Ours are `policy`, `cors`, `network`, `busy`,
   * `mixed-content`, `no-crypto`, `no-https`, `canvas`, `heic`, `svg`, `accept` and `own-account`.
   */
  readonly condition?: string;
  /** What the other side said with its refusal. */
  readonly text?: string;
  /** For a file that is too large, the most bytes that are taken, if that is known. */
  readonly limit?: number;
  /** The request was sent and got no answer, so it may have taken effect all the same. */
  mayHaveRun?: boolean;
  /** @internal The reply, if it still comes once the stream has resumed. */
  lateReply?: Promise<unknown>;

  constructor(
    code: XmppErrorCode,
    message: string,
    details: { condition?: string; text?: string; limit?: number; cause?: unknown } = {},
  ) {
    super(message, details);
    this.code = code;
    this.condition = details.condition;
    this.text = details.text;
    this.limit = details.limit;
  }

  /** Goes by name, so that it holds for the errors of another copy of this library too. */
  static override [Symbol.hasInstance](value: unknown): value is XmppError {
    return (value as Error | undefined)?.name === 'XmppError';
  }
}

export const offline = () => new XmppError('offline', 'There is no connection to the XMPP server.');

export const tooLarge = (message: string) => new XmppError('too-large', message);

/** A web host could not be reached, or the connection to it broke. */
export const networkError = (host: string, cause?: unknown) =>
  new XmppError('offline', `There is no connection to ${host}.`, { condition: 'network', cause });

export const hasCondition = (error: unknown, condition: string) =>
  error instanceof XmppError && error.condition === condition;

export const clearedError = () =>
  new XmppError('not-found', 'The source was cleared, or another account signed in, meanwhile.');

/** Passes an `XmppError` on, and wraps anything else in one. */
export function toXmppError(cause: unknown, code: XmppErrorCode): XmppError {
  if (cause instanceof XmppError) return cause;
  return new XmppError(code, cause instanceof Error ? cause.message : String(cause), { cause });
}

/** For the `catch` of an `import()`, which fails when the network does. */
export function importFailed(cause: unknown): never {
  throw toXmppError(cause, 'offline');
}

/** Returns an `XmppError` as a value. Any other exception is a bug, and is thrown on. */
export function attempt<T>(read: () => T): T | XmppError {
  try {
    return read();
  } catch (error) {
    if (error instanceof XmppError) return error;
    throw error;
  }
}

/** As `attempt`, where bad input means the same as missing input. */
export const optional = <T>(read: () => T) => unlessThrows(XmppError, read);

/** Returns undefined if the function throws an error of that class, as some built-ins do on bad input. */
export function unlessThrows<T>(
  type: new (...args: never[]) => Error,
  read: () => T,
): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof type) return undefined;
    throw error;
  }
}

/** Reports any exception in the console, so that it cannot reach the caller. */
export function callSafely<T>(callback: () => T): T | undefined {
  try {
    return callback();
  } catch (error) {
    console.error(error);
    return undefined;
  }
}

/** Ignores bad input and logs a bug, so that neither reaches the host or the next module. */
export const isolate = <T>(work: () => T) => callSafely(() => optional(work));

/** The `catch` for background work, which may fail on the network but must not hide a bug. */
export function logIfBug(error: unknown): undefined {
  if (!(error instanceof XmppError)) console.error(error);
}

/** As `attempt`, but reports a bug in the console and returns it as an error that a tag can show. */
export function attemptSafely<T>(read: () => T): T | XmppError {
  try {
    return read();
  } catch (error) {
    logIfBug(error);
    return toXmppError(error, 'invalid');
  }
}

/** Quotes remote text, cut short enough for an error message. */
export const quote = (text: string) => `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
