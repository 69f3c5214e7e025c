import { useState } from 'react';
import { XmppAvatar, XmppLaunchLink } from 'xmpp-elements/react';
import { changePicture } from './connection';

export function App() {
  const [room, setRoom] = useState('');
  return (
    <>
      <XmppAvatar jid="ada@example.org" name="Ada Byron" shape="rounded" />
      <button onClick={changePicture}>Change her picture</button>
      <XmppLaunchLink
        action="groupchat"
        jid="tea@rooms.example.org"
        onXmppLaunch={(event) => {
          event.preventDefault();
          setRoom(event.detail.jid);
        }}
      />
      <output>{room}</output>
    </>
  );
}
