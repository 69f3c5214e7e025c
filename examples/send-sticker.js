// send-sticker.js
import xml from '@xmpp/xml';

export async function sendSticker(source, to, blob, alt) {
  const cid = await source.share(blob);
  const message = xml('message', { to, type: 'chat' }, xml('body', {}, alt));
  message.append(source.xhtmlElement(cid, { alt, width: 96, height: 96 }));
  // A larger one goes by its cid alone, and those who lack it ask for it.
  if (blob.size < 1024) message.append(source.dataElement(cid));
  await source.send(message);
  return cid;
}
