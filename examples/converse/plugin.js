// A Converse plugin that draws each of its avatars with <xmpp-avatar>.
import 'xmpp-elements/avatar';
import { converseAdapter } from 'xmpp-elements/adapters/converse';
import { provideSource, XmppSource } from 'xmpp-elements/source';

export const avatars = {
  initialize() {
    const { api, env, exports } = this._converse;
    provideSource(document.body, new XmppSource(converseAdapter(this._converse)));

    /** Whose picture one of Converse's models stands for. */
    function ownerOf(model) {
      if (model instanceof exports.MUCOccupant) {
        const room = model.collection?.chatroom.get('jid');
        // Someone who has left is known only by their real address, if the room gave it.
        const isHere = room && model.get('presence') !== 'offline';
        return isHere
          ? { jid: `${room}/${model.get('nick')}`, occupant: true }
          : { jid: model.get('jid') };
      }
      if (model instanceof exports.MUCMessage) return {};
      return { jid: model.get('from') ?? model.get('jid') };
    }

    class Avatar extends api.elements.registry['converse-avatar'] {
      // Someone else may take a nick that is given up, so draw again when its holder leaves.
      willUpdate() {
        this.stopListening();
        if (this.model) this.listenTo(this.model, 'change remove', () => this.requestUpdate());
      }

      render() {
        const { jid, occupant } = this.model ? ownerOf(this.model) : {};
        // Converse still draws a file that the user has just chosen, and people with no address.
        if (this.pickerdata?.data_uri || !jid) return super.render();
        return env.html`<xmpp-avatar
          jid=${jid}
          name=${this.name}
          ?occupant=${occupant}
          shape=${this.model instanceof exports.MUC ? 'rounded' : 'circle'}
          style="--xmpp-avatar-size: ${this.width}px"
        ></xmpp-avatar>`;
      }
    }
    api.elements.define('converse-avatar', Avatar);
  },
};
