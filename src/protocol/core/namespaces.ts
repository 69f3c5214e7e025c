export const CLIENT = 'jabber:client';
export const STANZAS = 'urn:ietf:params:xml:ns:xmpp-stanzas';
export const DELAY = 'urn:xmpp:delay';
export const FORWARD = 'urn:xmpp:forward:0';
export const CARBONS = 'urn:xmpp:carbons:2';
export const MAM = 'urn:xmpp:mam:2';
export const PING = 'urn:xmpp:ping';
export const DISCO_INFO = 'http://jabber.org/protocol/disco#info';
export const DISCO_ITEMS = 'http://jabber.org/protocol/disco#items';
export const CAPS = 'http://jabber.org/protocol/caps';

export const BOB = 'urn:xmpp:bob';
export const BOB_TMP = 'urn:xmpp:tmp:bob';
export const DATA_ELEMENT = 'urn:xmpp:tmp:data-element';
export const MEDIA = 'urn:xmpp:media-element';
export const MEDIA_TMP = 'urn:xmpp:tmp:media-element';
export const XHTML_IM = 'http://jabber.org/protocol/xhtml-im';
export const XHTML = 'http://www.w3.org/1999/xhtml';

export const FALLBACK = 'urn:xmpp:fallback:0';
export const SPOILER = 'urn:xmpp:spoiler:0';
export const STYLING = 'urn:xmpp:styling:0';
export const STANZA_ID = 'urn:xmpp:sid:0';
export const ATTACHING = 'urn:xmpp:message-attaching:1';

export const UPLOAD = 'urn:xmpp:http:upload:0';
export const SFS = 'urn:xmpp:sfs:0';
export const ESFS = 'urn:xmpp:esfs:0';
export const FILE_METADATA = 'urn:xmpp:file:metadata:0';
export const URL_DATA = 'http://jabber.org/protocol/url-data';
export const SIMS = 'urn:xmpp:sims:1';
export const REFERENCE = 'urn:xmpp:reference:0';
export const JINGLE_FILE = 'urn:xmpp:jingle:apps:file-transfer:5';
export const SCHEMA = 'https://schema.org/';
export const HASHES = 'urn:xmpp:hashes:2';
export const THUMBS = 'urn:xmpp:thumbs:1';
export const STICKERS = 'urn:xmpp:stickers:0';

export const VCARD = 'vcard-temp';
export const VCARD_UPDATE = 'vcard-temp:x:update';
export const NICK = 'http://jabber.org/protocol/nick';
export const PUBSUB = 'http://jabber.org/protocol/pubsub';
export const PUBSUB_EVENT = 'http://jabber.org/protocol/pubsub#event';
export const PUBSUB_OWNER = 'http://jabber.org/protocol/pubsub#owner';
export const AVATAR_DATA = 'urn:xmpp:avatar:data';
export const AVATAR_METADATA = 'urn:xmpp:avatar:metadata';
export const VCARD_CONVERSION = 'urn:xmpp:pep-vcard-conversion:0';

export const MUC = 'http://jabber.org/protocol/muc';
export const MUC_USER = 'http://jabber.org/protocol/muc#user';
export const MUC_OWNER = 'http://jabber.org/protocol/muc#owner';
export const OCCUPANT_ID = 'urn:xmpp:occupant-id:0';
export const CONFERENCE = 'jabber:x:conference';

export const DATA_FORM = 'jabber:x:data';
export const VALIDATE = 'http://jabber.org/protocol/xdata-validate';
export const CAPTCHA = 'urn:xmpp:captcha';
export const REGISTER = 'jabber:iq:register';
export const OOB = 'jabber:x:oob';
export const ROSTER = 'jabber:iq:roster';
export const PREAUTH = 'urn:xmpp:pars:0';
export const LAUNCH_FILE = 'http://jabber.org/protocol/mimetype';
export const REPLY = 'urn:xmpp:reply:0';
export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const OPEN_GRAPH = 'https://ogp.me/ns#';
export const COMMANDS = 'http://jabber.org/protocol/commands';
