import { XmppError } from '../error.js';
import { captchaRefusal, hasCaptcha } from '../protocol/form/captcha.js';
import { answerRequest, type FormStanza } from '../protocol/form/form-stanza.js';
import { changesPassword, registration } from '../protocol/form/register.js';
import type { RoomSource, SendingSource } from '../source/core/data-source.js';
import type { Element } from '../xml/element.js';
import { readStanza } from '../xml/read-stanza.js';

/** What passes between the user and the `peer` who has sent a CAPTCHA or a registration form. */
export class FormExchange {
  readonly #source: SendingSource & RoomSource;
  readonly #asked: FormStanza;
  readonly #peer: string | undefined;

  constructor(source: SendingSource & RoomSource, asked: FormStanza, peer: string | undefined) {
    this.#source = source;
    this.#asked = asked;
    this.#peer = peer;
  }

  /** Sends a submit form, and resolves to the result. */
  async answer(submit: Element): Promise<Element> {
    const isRegistration = this.#asked.purpose !== 'captcha';
    if (isRegistration && changesPassword(submit, this.#peer, this.#source.jid)) {
      const message = 'The server would take this registration for a change of password.';
      throw new XmppError('forbidden', message, { condition: 'own-account' });
    }
    return this.#request(answerRequest(this.#asked, this.#peer, submit));
  }

  /** Any attempt spends a registration's CAPTCHA, and no new one comes by itself. */
  async renewAfter(refusal: XmppError): Promise<Element | undefined> {
    const { purpose, form } = this.#asked;
    const isSpent = refusal.condition && purpose === 'register' && hasCaptcha(form);
    return isSpent ? readStanza(await this.#request(registration('get', this.#peer))) : undefined;
  }

  decline(challenge: Element) {
    // ejabberd expels an occupant who sends an error.
    if (this.#source.nickIn?.(this.#peer ?? '') !== undefined) return;
    // Unanswered, the challenge lapses all the same.
    this.#source.send?.(captchaRefusal(this.#peer, challenge)).catch(() => {});
  }

  #request(iq: Element): Promise<Element> {
    if (this.#source.request) return this.#source.request(iq);
    throw new XmppError('offline', 'The data source cannot send requests.');
  }
}
