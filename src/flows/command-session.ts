import { toXmppError, XmppError } from '../error.js';
import {
  type Command,
  commandRequest,
  isSessionOver,
  readStep,
  type Step,
  type StepAction,
} from '../protocol/command/command.js';
import type { SendingSource } from '../source/core/data-source.js';
import type { Element } from '../xml/element.js';
import { readStanza } from '../xml/read-stanza.js';
import { request } from './request.js';

/** One run of an ad-hoc command, from the user's press until it has ended. */
export class CommandSession {
  readonly command: Command;
  /** The latest answer, and the stanza that it came in. */
  step?: Step & { stanza: Element };
  /** It cannot go on, because it has expired or a step may have run with no answer. */
  isBroken = false;

  readonly #source: SendingSource;
  readonly #jid: string;
  #isCancelled = false;
  #hasSentCancel = false;

  constructor(source: SendingSource, jid: string, command: Command) {
    this.#source = source;
    this.#jid = jid;
    this.command = command;
  }

  /** Sends one step, and never sends it again. */
  async send(action: StepAction | 'execute', options: { form?: Element; language: string }) {
    const asked = this.step ?? this.command;
    const iq = commandRequest(this.#jid, asked, action, options);
    try {
      const reply = await request(this.#source, iq, { isSlow: true }).catch((error: XmppError) => {
        // A client library sends it again when its stream resumes.
        if (error.lateReply) return error.lateReply as Promise<Element>;
        throw error;
      });
      const stanza = readStanza(reply);
      this.step = { ...readStep(stanza, asked), stanza };
      if (this.#isCancelled) this.#sendCancel();
    } catch (cause) {
      const error = toXmppError(cause, 'invalid');
      this.isBroken = mayHaveRun(error) || isSessionOver(error);
      throw error;
    }
  }

  /** If the first answer is still on its way, the session is cancelled when that comes. */
  cancel() {
    if (this.#isCancelled) return;
    this.#isCancelled = true;
    this.#sendCancel();
  }

  /** A failure is ignored, since there is nothing more that the user could do. */
  #sendCancel() {
    const { step } = this;
    if (step?.status !== 'executing' || this.#hasSentCancel) return;
    this.#hasSentCancel = true;
    request(this.#source, commandRequest(this.#jid, step, 'cancel')).catch(() => {});
  }
}

/** A host's own source does not say whether it had sent a request that timed out. */
export const mayHaveRun = (error: XmppError) =>
  !!error.mayHaveRun || (error.code === 'timeout' && !error.condition);
