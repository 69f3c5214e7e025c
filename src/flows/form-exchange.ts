import { XmppError } from '../error.js';
import { captchaRefusal, hasCaptcha } from '../protocol/form/captcha.js';
import { answerRequest, type FormStanza } from '../protocol/form/form-stanza.js';
import { changesPassword, registration } from '../protocol/form/register.js';
import type { RoomSource, SendingSource } from '../source/core/data-source.js';
import type { Element } from '../xml/element.js';
import { readStanza } from '../xml/read-stanza.js';

/** Sends the user's reply to the `peer` who sent a CAPTCHA or a registration form. */
export class FormExchange {
  readonly #source: SendingSource & RoomSource;
  readonly #formStanza: FormStanza;
  readonly #peer: string | undefined;

  constructor(
    source: SendingSource & RoomSource,
    formStanza: FormStanza,
    peer: string | undefined,
  ) {
    this.#source = source;
    this.#formStanza = formStanza;
    this.#peer = peer;
  }

  /** Sends a form of type `submit`, and resolves to the peer's result. */
  async submit(answers: Element): Promise<Element> {
    const isRegistration = this.#formStanza.purpose !== 'captcha';
    if (isRegistration && changesPassword(answers, this.#peer, this.#source.jid)) {
      const message = 'The server would take this registration for a change of password.';
      throw new XmppError('forbidden', message, { condition: 'own-account' });
    }
    return this.#request(answerRequest(this.#formStanza, this.#peer, answers));
  }

  /** Fetches a new registration form after a refusal, since a CAPTCHA is valid for one attempt. */
  async renewAfter(refusal: XmppError): Promise<Element | undefined> {
    const { purpose, form } = this.#formStanza;
    const isCaptchaUsedUp = refusal.condition && purpose === 'register' && hasCaptcha(form);
    return isCaptchaUsedUp
      ? readStanza(await this.#request(registration('get', this.#peer)))
      : undefined;
  }

  decline(challenge: Element) {
    // ejabberd expels an occupant who sends an error.
    if (this.#source.nickIn?.(this.#peer ?? '') !== undefined) return;
    // A failure to send does not matter, since an unanswered challenge expires.
    this.#source.send?.(captchaRefusal(this.#peer, challenge)).catch(() => {});
  }

  #request(iq: Element): Promise<Element> {
    if (this.#source.request) return this.#source.request(iq);
    throw new XmppError('offline', 'The data source cannot send requests.');
  }
}
