import { spawn } from 'node:child_process';
import { findProgram, freePorts, HOST, missing, started } from './system.js';

const BUTTONS = { left: 0, middle: 1, right: 2 };

/** WebDriver's code points for the keys that have names. */
const KEYS = {
  Backspace: '\ue003',
  Tab: '\ue004',
  Enter: '\ue006',
  Shift: '\ue008',
  Control: '\ue009',
  Alt: '\ue00a',
  Escape: '\ue00c',
  Space: '\ue00d',
  PageUp: '\ue00e',
  PageDown: '\ue00f',
  End: '\ue010',
  Home: '\ue011',
  ArrowLeft: '\ue012',
  ArrowUp: '\ue013',
  ArrowRight: '\ue014',
  ArrowDown: '\ue015',
  Delete: '\ue017',
  Meta: '\ue03d',
};

/** A launcher for the test runner that drives WebKitGTK over WebDriver, on a virtual display. */
export function webkitLauncher() {
  if (!findProgram('WebKitWebDriver') || !findProgram('xvfb-run')) {
    throw missing('WebKit', 'webkit2gtk-driver xvfb xauth');
  }
  let driver, base, active;

  async function call(method, path, body) {
    const response = await fetch(base + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}. ${value.message}`);
    return value;
  }

  // The whole group, since xvfb-run does not pass a signal on.
  function kill() {
    if (driver?.exitCode === null) process.kill(-driver.pid);
    driver = undefined;
  }

  async function start() {
    const [port] = await freePorts(1);
    const command = ['-a', 'WebKitWebDriver', `--host=${HOST}`, `--port=${port}`];
    driver = spawn('xvfb-run', command, { stdio: 'ignore', detached: true });
    process.once('exit', kill);
    base = `http://${HOST}:${port}`;
    await started(driver, () => call('GET', '/status').catch(() => false));
    const { sessionId } = await call('POST', '/session', { capabilities: {} });
    base += `/session/${sessionId}`;
  }

  return {
    name: 'WebKit',
    // The runner's keyboard and mouse commands then use `getPage`.
    type: 'puppeteer',
    concurrency: 1,
    async startSession(id, url) {
      if (!driver) await start();
      active = id;
      await call('POST', '/url', { url });
    },
    async stopSession() {
      await call('POST', '/url', { url: 'about:blank' });
      active = undefined;
      return {};
    },
    async stop() {
      if (driver) await call('DELETE', '').finally(kill);
    },
    isActive: (id) => id === active,
    getBrowserUrl: () => call('GET', '/url'),
    getPage: () => inputDevices(call),
  };
}

/** Puppeteer's keyboard and mouse, as WebDriver actions. */
function inputDevices(call) {
  const perform = (type) => (actions) =>
    call('POST', '/actions', { actions: [{ type, id: type, actions }] });
  const [keys, pointer] = [perform('key'), perform('pointer')];
  const key = (type, name) => ({ type, value: KEYS[name] ?? name });
  const stroke = (name) => [key('keyDown', name), key('keyUp', name)];
  const move = (x, y) => ({ type: 'pointerMove', x: Math.round(x), y: Math.round(y) });
  const button = (type, options) => ({ type, button: BUTTONS[options.button ?? 'left'] });
  return {
    keyboard: {
      type: (text) => keys([...text].flatMap(stroke)),
      press: (name) => keys(stroke(name)),
      down: (name) => keys([key('keyDown', name)]),
      up: (name) => keys([key('keyUp', name)]),
    },
    mouse: {
      move: (x, y) => pointer([move(x, y)]),
      click: (x, y, options) =>
        pointer([move(x, y), button('pointerDown', options), button('pointerUp', options)]),
      down: (options) => pointer([button('pointerDown', options)]),
      up: (options) => pointer([button('pointerUp', options)]),
      reset: () => call('DELETE', '/actions'),
    },
  };
}
