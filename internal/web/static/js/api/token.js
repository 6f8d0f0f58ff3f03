// The bearer token. It lives in this tab alone, and never enters an address.

const key = 'linkcast-token';

/** Fires "change" when the token is set or forgotten. */
export const tokenEvents = new EventTarget();

/** @type {Storage | undefined} */
let storage;
try {
  storage = sessionStorage;
} catch {
  // The browser blocks storage, so the token lasts until the page is reloaded.
}

let current = storage?.getItem(key) ?? '';

export const token = () => current;

/** @param {string} value '' forgets the token */
export function setToken(value) {
  current = value;
  if (value) storage?.setItem(key, value);
  else storage?.removeItem(key);
  tokenEvents.dispatchEvent(new Event('change'));
}
