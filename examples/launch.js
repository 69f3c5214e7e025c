import { formatLaunchFile, formatLaunchUri, parseLaunch } from 'xmpp-elements/launch';

const launch = parseLaunch('xmpp:Tea@rooms.example.org?join;password=a%3Bb');

console.log(JSON.stringify(launch));
// {"action":"groupchat","jid":"tea@rooms.example.org","params":{"password":"a;b"}}

console.log(
  formatLaunchUri({ action: 'message', jid: 'ada@example.org', params: { body: 'Hi!' } }),
);
// xmpp:ada@example.org?message;body=Hi%21

console.log(formatLaunchFile(launch));
// <?xml version="1.0" encoding="UTF-8"?>
// <jabber>
//   <groupchat jid="tea@rooms.example.org"/>
// </jabber>
