import { addons } from 'storybook/manager-api';
import { create } from 'storybook/theming';

addons.setConfig({
  theme: create({ base: 'light', brandTitle: 'xmpp-elements', colorSecondary: '#3550d6' }),
  layoutCustomisations: {
    // The demos have no controls, and need the room.
    showPanel: ({ storyId }, shown) => shown && !storyId?.startsWith('demo-'),
  },
});
