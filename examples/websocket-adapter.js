/** Connects a source to a WebSocket on which `jid` has signed in. */
export function websocketAdapter(socket, jid) {
  let source;
  function send(stanza) {
    if (socket.readyState !== WebSocket.OPEN) throw new Error('The socket is closed.');
    socket.send(stanza.attr('xmlns', 'jabber:client').toString());
  }
  function attach(listener) {
    const attached = new AbortController();
    const on = (type, handle) => socket.addEventListener(type, handle, { signal: attached.signal });
    on('close', () => listener.offline());
    on('message', ({ data }) => {
      if (/^<(iq|message|presence)\b/.test(data)) listener.receive(data);
      const reply = data.startsWith('<iq') && listener.answer(data);
      if (reply) send(reply);
    });
    listener.online(jid, false);
    source = listener;
    return () => {
      attached.abort();
      source = undefined;
    };
  }
  // The host sends its presence through this.
  const sendPresence = (xml) => (source ? send(source.decorate(xml)) : socket.send(xml));
  return { send, attach, sendPresence };
}
