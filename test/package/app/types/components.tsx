// Compiled, never run. Each expected error is wrong usage that must not compile.
import { type ComponentRef, createRef } from 'react';
import type { XmppAvatar as AvatarTag, XmppSource } from 'xmpp-elements';
import * as Xmpp from 'xmpp-elements/react';

declare const source: XmppSource;
const picker = createRef<ComponentRef<typeof Xmpp.XmppAvatarPicker>>();

export const right = [
  <Xmpp.XmppAvatar key="a" ref={createRef<AvatarTag>()} className="big" source={source} occupant />,
  <Xmpp.XmppCidImg width={32} onXmppError={({ detail }) => detail.error.code} onClick={() => {}} />,
  <Xmpp.XmppMediaField stanza="<media/>" mediaOnly value="" onChange={({ target }) => target} />,
  <Xmpp.XmppLaunchLink onXmppLaunch={({ detail }) => detail.jid}>Join us</Xmpp.XmppLaunchLink>,
  <Xmpp.XmppAvatarPicker ref={picker} onXmppPublish={({ detail }) => detail.hash.length} />,
  <Xmpp.XmppDataForm onXmppSubmit={({ detail }) => detail.form.toString()} />,
  <Xmpp.XmppMessageBody loading="eager" onXmppLoad={() => picker.current?.state} />,
  <Xmpp.XmppAttachment index={1} />,
  <Xmpp.XmppViewer for="messages" />,
  <Xmpp.XmppMessageBody onXmppView={({ detail }) => detail.attachment.blob()} />,
  <Xmpp.XmppFilePicker encrypt onXmppUpload={({ detail }) => detail.file.name + detail.url} />,
  <Xmpp.XmppCommand jid="example.org" onXmppComplete={({ detail }) => detail.node.length} />,
  <Xmpp.XmppLaunchHandler onXmppConnect={({ detail }) => detail.account} />,
];

export const wrong = [
  // @ts-expect-error -- no such shape
  <Xmpp.XmppAvatar shape="star" />,
  // @ts-expect-error -- another tag's
  <Xmpp.XmppAvatar cid="x" />,
  // @ts-expect-error -- another tag's
  <Xmpp.XmppAvatar ref={picker} />,
  // @ts-expect-error -- read-only
  <Xmpp.XmppAvatar state="loaded" />,
  // @ts-expect-error -- read-only
  <Xmpp.XmppFilePicker files={[]} />,
  // @ts-expect-error -- a method
  <Xmpp.XmppLaunchHandler close={() => {}} />,
  // @ts-expect-error -- another event's
  <Xmpp.XmppAvatar onXmppError={({ detail }) => detail.hash} />,
];
