-- A command with several steps, a way back and a picture, which no stock module has.
local dataforms = require "util.dataforms";
local base64 = require "util.encodings".base64;
local sha1 = require "util.hashes".sha1;
local st = require "util.stanza";
module:depends "adhoc";

local picture = [[<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 160 64">
<rect width="160" height="64" rx="8" fill="#ffe2b8"/>
<text x="80" y="44" font-size="34" font-family="sans-serif" text-anchor="middle" fill="#5b3410">4711</text>
</svg>]];
local cid = "sha1+" .. sha1(picture, true) .. "@bob.xmpp.org";

local tea_form = dataforms.new {
	{ name = "tea", type = "list-single", label = "Which tea?", options = { "Assam", "Jasmine", "Mint" } };
};
local code_form = dataforms.new {
	{ name = "code", type = "text-single", label = "The number on your table", required = true,
		media = { width = 160, height = 64, { type = "image/svg+xml", uri = "cid:" .. cid } } };
};

local function ask_tea(tea)
	local form = { layout = tea_form, values = { tea = tea } };
	return { status = "executing", actions = { "next", default = "next" }, form = form }, { step = 1 };
end

local function ask_code(tea, warning)
	local actions = { "prev", "complete", default = "complete" };
	return { status = "executing", actions = actions, form = code_form, warn = warning }, { step = 2, tea = tea };
end

local orders = 0;

local function handle(_, request, state)
	if request.action == "cancel" then return { status = "canceled" }; end
	if not state then return ask_tea("Assam"); end
	if request.action == "prev" then return ask_tea(state.tea); end
	if state.step == 1 then return ask_code(tea_form:data(request.form).tea); end
	if code_form:data(request.form).code ~= "4711" then return ask_code(state.tea, "There is no such table."); end
	orders = orders + 1;
	return { status = "completed", info = ("Order %d, %s, is on its way."):format(orders, state.tea) };
end

module:provides("adhoc", module:require "adhoc".new("Order tea", "order-tea", handle, "any"));

module:hook("iq-get/host/urn:xmpp:bob:data", function (event)
	local attributes = { xmlns = "urn:xmpp:bob", cid = cid, type = "image/svg+xml" };
	event.origin.send(st.reply(event.stanza):text_tag("data", base64.encode(picture), attributes));
	return true;
end);
