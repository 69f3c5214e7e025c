// send-file.js
import xml from '@xmpp/xml';

/** Uploads a file, and sends it. `bar` is a `<progress>`. Returns the message, for you to show. */
export async function sendFile(source, to, file, bar) {
  const { elements } = await source.upload(file, {
    stripMetadata: true,
    onProgress: ({ loaded, total }) => (bar.value = loaded / total),
  });
  const message = xml('message', { to, type: 'chat' }, ...elements);
  await source.send(message);
  return message;
}
