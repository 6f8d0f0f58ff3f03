// Requests to the server. Addresses are relative, so the page works under any path prefix.

import { setToken, token } from './token.js';

/** @typedef {Record<string, string | number | boolean | undefined>} Query */

/**
 * @typedef {object} Call
 * @property {AbortSignal} signal
 * @property {string} [method]
 * @property {Query} [query]
 * @property {string | FormData} [body] a string is JSON
 * @property {string} [accept]
 * @property {(share: number) => void} [onUpload]
 */

/** @typedef {{status: number, body: Blob, cursor?: string}} Reply cursor is that of a list's next page */

/** A refusal by the server, or with status 0 a failure to reach it. */
export class Problem extends Error {
  /** @param {number} status @param {string} code @param {string} detail */
  constructor(status, code, detail) {
    super(detail);
    this.status = status;
    this.code = code;
  }
}

/** @type {(refusal: Problem) => Promise<string>} */
let askForToken = async () => '';

/** @param {typeof askForToken} ask resolves to a token, or to '' if the user declines */
export function whenTokenNeeded(ask) {
  askForToken = ask;
}

/**
 * Spells a query with its question mark, leaving out what is empty or off.
 * @param {Query} [query]
 */
export function queryString(query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '' && value !== false);
  return given.length ? `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}` : '';
}

/** An address that works outside the page. @param {string} path @param {Query} [query] */
export const absoluteAddress = (path, query) => new URL(path + queryString(query), location.href).href;

/**
 * Sends a request, and sends it again for as long as the user offers new tokens.
 * @param {string} path @param {Call} call
 * @returns {Promise<Reply>}
 */
export async function request(path, call) {
  for (;;) {
    const sentWith = token();
    const reply = await exchange(path, call);
    if (reply.status < 400) return reply;
    const problem = await problemOf(reply);
    if (problem.code !== 'unauthorized' && problem.code !== 'write_token_required') throw problem;
    if (token() !== sentWith) continue;
    const offered = await askForToken(problem);
    if (!offered) throw problem;
    setToken(offered);
  }
}

/**
 * @template T the document that openapi.json promises
 * @param {string} path @param {Call} call
 * @returns {Promise<T>}
 */
export async function requestJSON(path, call) {
  const text = await (await request(path, call)).body.text();
  call.signal.throwIfAborted();
  return JSON.parse(text);
}

/**
 * Uses XMLHttpRequest, because fetch cannot report the progress of an upload.
 * @param {string} path @param {Call} call
 * @returns {Promise<Reply>}
 */
function exchange(path, { signal, method = 'GET', query, body, accept = 'application/json', onUpload }) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const xhr = new XMLHttpRequest();
    const abort = () => xhr.abort();
    xhr.open(method, path + queryString(query));
    xhr.responseType = 'blob';
    xhr.setRequestHeader('Accept', accept);
    if (typeof body === 'string') xhr.setRequestHeader('Content-Type', 'application/json');
    if (token()) xhr.setRequestHeader('Authorization', `Bearer ${token()}`);
    if (onUpload) xhr.upload.onprogress = (event) => onUpload(event.loaded / event.total);
    xhr.onload = () => resolve({ status: xhr.status, body: xhr.response ?? new Blob(), cursor: xhr.getResponseHeader('Link')?.match(/[?&]cursor=([^&>]+)/)?.[1] });
    xhr.onabort = () => reject(signal.reason);
    xhr.onerror = () => reject(new Problem(0, 'unreachable', body instanceof FormData
      ? 'the upload broke off; check that the server is running, and choose the file again if it has changed'
      : 'the server did not answer; check that it is running'));
    xhr.onloadend = () => signal.removeEventListener('abort', abort);
    signal.addEventListener('abort', abort);
    xhr.send(body);
  });
}

/** @param {Reply} reply */
async function problemOf({ status, body }) {
  if (!body.type.startsWith('application/problem+json')) {
    return new Problem(status, 'unexpected', `the server, or a proxy in front of it, answered with status ${status}`);
  }
  /** @type {{code: string, detail: string}} */
  const { code, detail } = JSON.parse(await body.text());
  return new Problem(status, code, detail);
}
