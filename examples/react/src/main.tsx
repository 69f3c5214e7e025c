import { createRoot } from 'react-dom/client';
import { provideSource } from 'xmpp-elements/source';
import { App } from './App';
import { source } from './connection';

const app = document.querySelector('#app')!;
provideSource(app, source);
createRoot(app).render(<App />);
