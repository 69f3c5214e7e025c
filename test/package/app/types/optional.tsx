// Compiled, never run. With `exactOptionalPropertyTypes`, all of this must take `undefined`.
import { type XmppAvatar, XmppSource } from 'xmpp-elements';
import type {} from 'xmpp-elements/jsx';
import * as Xmpp from 'xmpp-elements/react';

declare const name: string | undefined;
declare const handler: (() => void) | undefined;
declare const tag: XmppAvatar;

tag.name = name;
void new XmppSource(undefined, { policy: undefined }).upload(new Blob(), { description: name });

export const all = [
  <Xmpp.XmppAvatar name={name} occupant={undefined} source={undefined} onXmppLoad={handler} />,
  <Xmpp.XmppMessageBody text={name} renderText={undefined} loading={undefined} />,
  <Xmpp.XmppFilePicker for={name} encrypt={undefined} onChange={handler} />,
  <xmpp-avatar name={name} onxmpp-load={handler} />,
  <xmpp-avatar-picker max-bytes={undefined} />,
];
