import { described } from './pictures.js';
import { connect } from './wire.js';

/** A source whose server stores one vCard. `refuse` may answer a request first, by returning true. */
export function connectAccount({ vCard = '', disco = '', refuse, ...options } = {}) {
  const wire = connect({ announce: true, online: false, ...options });
  const account = Object.assign(wire, {
    vCard: `<vCard xmlns="vcard-temp">${vCard}</vCard>`,
    refuseWith: refuse,
    sets: () => wire.sent.filter(({ attrs }) => attrs.type === 'set'),
    /** The picture that was last uploaded, decoded. */
    async picture() {
      const [, type, base64] = /<TYPE>(.*?)<\/TYPE><BINVAL>(.*?)</.exec(account.vCard);
      const stored = await described(Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0)));
      return { ...stored, type, image: await createImageBitmap(stored.blob) };
    },
  });
  wire.onSend = (iq) => {
    if (iq.name !== 'iq' || account.refuseWith?.(iq)) return;
    const [payload] = iq.children;
    const isGet = iq.attrs.type === 'get';
    if (payload.name === 'vCard' && !isGet) account.vCard = payload.toString();
    const info = `<query xmlns='http://jabber.org/protocol/disco#info'>${disco}</query>`;
    wire.reply(iq, !isGet ? '' : payload.name === 'vCard' ? account.vCard : info);
  };
  wire.listener.online('me@example.org/web');
  return account;
}
