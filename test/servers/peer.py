"""A slixmpp client, as the independent other side of the interop tests.

Usage: peer.py JID PASSWORD PORT. Each line of input is {"id", "method", "args"}, naming a method
of Peer, and is answered by a line {"id", "result"} or {"id", "error"}. Id 0 answers the sign-in.
Bytes travel as base64.
"""

import asyncio
import json
import sys
from base64 import b64decode, b64encode
from io import BytesIO
from xml.etree.ElementTree import fromstring

from aiohttp import ClientSession
from slixmpp import JID, ClientXMPP
from slixmpp.exceptions import IqError

# Disco, rooms, vCards, PEP and its avatars, links to files, XHTML-IM, caps, vCard avatars,
# Bits of Binary, uploads.
XEPS = [30, 45, 54, 60, 66, 71, 84, 115, 153, 163, 231, 363]


def text(data):
    return b64encode(data).decode() if data else None


class Peer:
    def __init__(self, jid, password):
        self.client = ClientXMPP(jid, password)
        self.client["feature_mechanisms"].unencrypted_plain = True
        self.client.auto_authorize = None
        for number in XEPS:
            self.client.register_plugin(f"xep_{number:04}")
        self.log = []
        self.links = asyncio.Queue()
        self.client.add_filter("in", self.record)

    def record(self, stanza):
        if stanza.name in ("iq", "message", "presence"):
            self.log.append(str(stanza))
        if stanza.name == "message" and "oob" in stanza.loaded_plugins:
            self.links.put_nowait((stanza["body"], stanza["oob"]["url"]))
        return stanza

    async def sign_in(self, port):
        self.client.connect(("127.0.0.1", port), force_starttls=False, disable_starttls=True)
        await self.client.wait_until("session_start", 15)
        await self.client.get_roster()
        echo = asyncio.ensure_future(self.client.wait_until("presence_available", 15))
        self.client.send_presence()
        await echo
        return self.client.boundjid.full

    async def received(self):
        """Every stanza that has come in."""
        return self.log

    async def send(self, xml):
        self.client.send_raw(xml)

    async def ask(self, to, payload, kind="get", iq_id=None):
        """Sends an IQ. Gives the reply, whether result or error."""
        iq = self.client.make_iq(id=iq_id or self.client.new_id(), ito=to, itype=kind)
        iq.append(fromstring(payload))
        try:
            return str(await iq.send(timeout=15))
        except IqError as error:
            return str(error.iq)

    async def set_vcard_avatar(self, data):
        await self.client["xep_0153"].set_avatar(
            avatar=b64decode(data or ""), mtype="image/png" if data else ""
        )

    async def get_vcard_avatar(self, jid):
        iq = await self.client["xep_0054"].get_vcard(JID(jid), local=False, cached=False)
        return text(iq["vcard_temp"]["PHOTO"]["BINVAL"])

    async def set_pep_avatar(self, data):
        pep = self.client["xep_0084"]
        if not data:
            await pep.stop()
            return
        picture = b64decode(data)
        await pep.publish_avatar(picture)
        info = {"id": pep.generate_id(picture), "type": "image/png", "bytes": str(len(picture))}
        await pep.publish_avatar_metadata([info])

    async def get_pep_avatar(self, jid, sha1):
        iq = await self.client["xep_0084"].retrieve_avatar(JID(jid), sha1)
        return text(iq["pubsub"]["items"]["item"]["avatar_data"]["value"])

    async def share(self, data):
        """Gives the cid."""
        return await self.client["xep_0231"].set_bob(b64decode(data), "image/png")

    async def fetch(self, jid, cid):
        iq = await self.client["xep_0231"].get_bob(JID(jid), cid, cached=False)
        return text(iq["bob"]["data"])

    async def send_xhtml(self, to, body, xhtml, kind="chat"):
        self.client.send_message(to, body, mtype=kind, mhtml=xhtml)

    async def send_file(self, to, name, data):
        """Uploads a file, and sends the link to it. Gives its URL."""
        uploads = self.client["xep_0363"]
        # The discovery of slixmpp 1.8 fails on Python 3.11.
        uploads.upload_service = JID(f"upload.{self.client.boundjid.domain}")
        url = await uploads.upload_file(name, input_file=BytesIO(b64decode(data)))
        message = self.client.make_message(to, url, mtype="chat")
        message["oob"]["url"] = url
        message.send()
        return url

    async def receive_file(self):
        """Downloads the file of the next message that has one."""
        body, url = await asyncio.wait_for(self.links.get(), 15)
        async with ClientSession() as session, session.get(url) as response:
            return {"body": body, "type": response.content_type, "data": text(await response.read())}

    async def join(self, room, nick):
        await self.client["xep_0045"].join_muc_wait(JID(room), nick, maxstanzas=0, timeout=15)

    async def occupants(self, room):
        return list(self.client["xep_0045"].get_roster(JID(room)))


async def answer(request_id, work):
    try:
        reply = {"result": await work}
    except Exception as error:
        reply = {"error": repr(error)}
    print(json.dumps({"id": request_id, **reply}), flush=True)


async def main(jid, password, port):
    peer = Peer(jid, password)
    await answer(0, peer.sign_in(int(port)))
    while line := await asyncio.to_thread(sys.stdin.readline):
        request = json.loads(line)
        await answer(request["id"], getattr(peer, request["method"])(*request["args"]))
    await peer.client.disconnect()


asyncio.run(main(*sys.argv[1:]))
