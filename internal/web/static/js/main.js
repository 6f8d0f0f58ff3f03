// The page's frame, and the view for each address.

import { whenTokenNeeded } from './api/http.js';
import { setToken, token, tokenEvents } from './api/token.js';
import { currentAddress, homeAddress, referenceAddress, reload } from './ui/address.js';
import { region } from './ui/async.js';
import { button, h } from './ui/dom.js';
import { promptForToken } from './ui/token-prompt.js';
import { homeView } from './views/home.js';
import { networkView } from './views/network.js';
import { notFound } from './views/not-found.js';
import { referenceView } from './views/reference/reference.js';

const main = region(new AbortController().signal, h('main', { class: 'stack', tabindex: -1 }));
const networksLink = h('a', { href: homeAddress }, 'Networks');
const referenceLink = h('a', { href: referenceAddress }, 'API');
const forget = button('Forget token', () => {
  setToken('');
  reload();
}, { class: 'quiet', hidden: !token() });

/** @param {AbortSignal} signal */
function view(signal) {
  const { path: [section, name, tab = ''], query } = currentAddress();
  networksLink.ariaCurrent = section === 'api' ? null : 'true';
  referenceLink.ariaCurrent = section === 'api' ? 'true' : null;
  document.title = 'linkcast';
  if (section === 'api') return referenceView(signal);
  if (section === 'networks' && name) return networkView(name, tab, query, signal);
  return section ? notFound() : homeView(signal);
}

document.body.append(
  h('header', { class: 'masthead' },
    h('a', { class: 'brand', href: homeAddress }, h('img', { src: 'static/icon.svg', alt: '', width: 22, height: 22 }), 'linkcast'),
    h('nav', { 'aria-label': 'Main' }, networksLink, referenceLink),
    forget),
  main.element);

whenTokenNeeded(promptForToken);
tokenEvents.addEventListener('change', () => { forget.hidden = !token(); });
addEventListener('hashchange', async () => {
  await main.show(view);
  scrollTo(0, 0);
  main.element.focus({ preventScroll: true });
});
main.show(view);
