// Compiled, never run. Each expected error is wrong usage that must not compile.
import { createRef } from 'react';
import type { XmppAvatar, XmppSource } from 'xmpp-elements';
import type {} from 'xmpp-elements/jsx';

declare const source: XmppSource;

export const right = [
  <xmpp-avatar key="a" ref={createRef<XmppAvatar>()} className="big" source={source} occupant />,
  <xmpp-cid-img width={32} onxmpp-error={({ detail }) => detail.error.code} onClick={() => {}} />,
  <xmpp-media-field stanza="<media/>" mediaOnly media-only value="" />,
  <xmpp-launch-link action="groupchat">Join us</xmpp-launch-link>,
  <xmpp-avatar-picker maxBytes={9000} onxmpp-publish={({ detail }) => detail.hash.length} />,
  <xmpp-data-form onxmpp-submit={({ detail }) => detail.form.toString()} />,
  <xmpp-message-body loading="eager" />,
  <xmpp-launch-handler onxmpp-connect={({ detail }) => detail.account} />,
];

export const wrong = [
  // @ts-expect-error -- no such shape
  <xmpp-avatar shape="star" />,
  // @ts-expect-error -- another tag's
  <xmpp-avatar cid="x" />,
  // @ts-expect-error -- read-only
  <xmpp-avatar state="loaded" />,
  // @ts-expect-error -- a method
  <xmpp-launch-handler close={() => {}} />,
  // @ts-expect-error -- another event's
  <xmpp-avatar onxmpp-error={({ detail }) => detail.hash} />,
  // @ts-expect-error -- no such tag
  <xmpp-avatr />,
];
