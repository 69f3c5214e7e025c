import { setStrings } from 'xmpp-elements';
import { de } from 'xmpp-elements/locales/de';

setStrings('de', de);
setStrings('en', { 'link.copy': 'Copy the address' });

document.documentElement.lang = 'de';
