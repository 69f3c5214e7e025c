import { useState } from 'react';
import { changePicture } from './connection';

export function App() {
  const [room, setRoom] = useState('');
  return (
    <>
      <xmpp-avatar jid="ada@example.org" name="Ada Byron" shape="rounded" />
      <button onClick={changePicture}>Change her picture</button>
      <xmpp-launch-link
        action="groupchat"
        jid="tea@rooms.example.org"
        onxmpp-launch={(event) => {
          event.preventDefault();
          setRoom(event.detail.jid);
        }}
      />
      <output>{room}</output>
    </>
  );
}
