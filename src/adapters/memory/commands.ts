import xml from '@xmpp/xml';
import { COMMANDS, DATA_FORM, DISCO_ITEMS } from '../../protocol/core/namespaces.js';
import { errorElement } from '../../protocol/core/stanza.js';
import { randomId } from '../../utils/strings.js';
import { attr, type Element, is } from '../../xml/element.js';
import { submittedValue } from './challenges.js';

const NODE = 'order-tea';

interface Order {
  step: number;
  tea: string;
  cups: string;
}

const value = (text: string) => xml('value', {}, text);

function teaField({ tea }: Order) {
  const options = ['Assam', 'Jasmine', 'Mint'].map((name) => xml('option', {}, value(name)));
  return xml(
    'field',
    { var: 'tea', type: 'list-single', label: 'Which tea?' },
    value(tea),
    ...options,
  );
}

const cupsField = ({ cups }: Order) =>
  xml('field', { var: 'cups', label: 'How many cups?' }, xml('required'), value(cups));

/** An ad-hoc command (XEP-0050) of the user's server, with two steps. */
export class Commands {
  readonly #domain: string;
  readonly #orders = new Map<string, Order>();

  constructor(domain: string) {
    this.#domain = domain;
  }

  /** Returns the reply's content, or undefined if the request is not about commands. */
  answer(payload: Element, to: string): Element | undefined {
    if (to !== this.#domain) return undefined;
    if (is(payload, 'command', COMMANDS)) return this.#run(payload);
    if (!is(payload, 'query', DISCO_ITEMS) || attr(payload, 'node') !== COMMANDS) return undefined;
    const item = xml('item', { jid: to, node: NODE, name: 'Order tea' });
    return xml('query', { xmlns: DISCO_ITEMS, node: COMMANDS }, item);
  }

  #run(request: Element): Element {
    const given = attr(request, 'sessionid');
    const order = given ? this.#orders.get(given) : { step: 0, tea: 'Assam', cups: '' };
    if (attr(request, 'node') !== NODE || !order) return errorElement('cancel', 'item-not-found');
    const [sessionid, action] = [given ?? randomId(), attr(request, 'action')];
    const reply = (status: string, ...content: Element[]) => {
      if (status === 'executing') this.#orders.set(sessionid, order);
      else this.#orders.delete(sessionid);
      return xml('command', { xmlns: COMMANDS, node: NODE, sessionid, status }, ...content);
    };
    if (action === 'cancel') return reply('canceled');

    order.tea = submittedValue(request, 'tea') ?? order.tea;
    order.cups = submittedValue(request, 'cups') ?? order.cups;
    order.step += action === 'prev' ? -1 : 1;
    if (order.step > 2)
      return reply('completed', xml('note', {}, `${order.cups} × ${order.tea} is on its way.`));
    const field = order.step === 2 ? cupsField(order) : teaField(order);
    const actions = order.step === 2 ? ['prev', 'complete'] : ['next'];
    return reply(
      'executing',
      xml('actions', { execute: actions.at(-1)! }, ...actions.map((name) => xml(name))),
      xml('x', { xmlns: DATA_FORM, type: 'form' }, field),
    );
  }
}
