import { h, render } from './lib/preact.js';
import { App } from './live/app.js';

render(h(App, null), document.body);
