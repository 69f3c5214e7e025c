import { createApp } from 'vue';
import { provideSource } from 'xmpp-elements';
import App from './App.vue';
import { source } from './connection';

const app = document.querySelector('#app')!;
provideSource(app, source);
createApp(App).mount(app);
