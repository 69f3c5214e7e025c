-- Answers each presence probe as if the contact were signed in, which spares a thousand sessions.
local st = require "util.stanza"
local jid = require "util.jid"
local pep = module:depends("pep")

module:hook("presence/bare", function(event)
	local probe = event.stanza.attr
	if probe.type ~= "probe" then return end
	local _, hash = pep.get_pep_service(jid.node(probe.to)):get_last_item("urn:xmpp:avatar:metadata", true)
	local presence = st.presence({ from = probe.to .. "/desk", to = probe.from })
	event.origin.send(presence:tag("x", { xmlns = "vcard-temp:x:update" }):text_tag("photo", hash))
	return true
end, 100)
