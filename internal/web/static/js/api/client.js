// The routes that the page calls, with their types.

/** @import * as T from './types.js' */
/** @import { Query } from './http.js' */
import { request, requestJSON } from './http.js';

/** @param {string} name @param {string} [rest] */
export const networkPath = (name, rest = '') => `v1/networks/${encodeURIComponent(name)}${rest}`;

/** @param {AbortSignal} signal */
export async function listNetworks(signal) {
  /** @type {{networks: T.Network[]}} */
  const { networks } = await requestJSON('v1/networks', { signal });
  return networks;
}

/**
 * The routes of one network. The signal ends every call.
 * @param {string} name @param {AbortSignal} signal
 */
export function networkAPI(name, signal) {
  /** @template D @param {string} rest @param {Query} [query] @returns {Promise<D>} */
  const get = (rest, query) => requestJSON(networkPath(name, rest), { signal, query });
  /** @param {string} list @param {Query} [query] */
  const getCSV = (list, query) => request(networkPath(name, list), { signal, query, accept: 'text/csv' });

  return {
    /** @returns {Promise<T.Network>} */
    describe: () => get(''),
    /** @param {T.SettingsRequest} settings */
    create: (settings) => request(networkPath(name), { signal, method: 'PUT', body: JSON.stringify(settings) }),
    /** @param {T.SettingsRequest} settings those to change */
    change: (settings) => request(networkPath(name), { signal, method: 'PATCH', body: JSON.stringify(settings) }),
    retry: () => request(networkPath(name, '/retry'), { signal, method: 'POST' }),
    remove: () => request(networkPath(name), { signal, method: 'DELETE' }),
    /** @param {number} step taken back with all later ones */
    takeBack: (step) => request(networkPath(name, `/snapshots/${step}`), { signal, method: 'DELETE', query: { and_later: true } }),

    /** @param {number} step @returns {Promise<T.Report>} */
    report: (step) => get(`/snapshots/${step}`),
    /** @param {number} step @returns {Promise<T.Embedding>} */
    embedding: (step) => get(`/snapshots/${step}/embedding`),
    /** @param {number} step @returns {Promise<T.Graph>} */
    edges: (step) => get(`/snapshots/${step}/edges`),
    /** @param {number} step @param {T.QueryOf<'getUnexpected'>} query @returns {Promise<T.Unexpected>} */
    unexpected: (step, query) => get(`/snapshots/${step}/unexpected`, query),

    /** @param {T.QueryOf<'getOutlook'>} query @returns {Promise<T.Outlook>} */
    outlook: (query) => get('/outlook', query),
    /** @param {T.QueryOf<'searchNodes'>} query @returns {Promise<T.AnswerOf<'searchNodes'>>} */
    nodes: (query) => get('/nodes', query),
    /** @param {T.QueryOf<'getNode'>} query @returns {Promise<T.NodeForecast>} */
    node: (query) => get('/node', query),
    /** @param {T.QueryOf<'getTop'>} query @returns {Promise<T.Ranking>} */
    top: (query) => get('/top', query),
    /** @param {T.QueryOf<'getProbability'>} query @returns {Promise<T.Forecast>} */
    probability: (query) => get('/probability', query),
    /** @param {T.QueryOf<'getPair'>} query @returns {Promise<T.PairHistory>} */
    pairHistory: (query) => get('/pair', query),
    /** @param {number} from_step @returns {Promise<T.Calibration>} */
    calibration: (from_step) => get('/calibration', { from_step }),

    /** Every step's report, oldest first. */
    async reports() {
      /** @type {T.Report[]} */
      const all = [];
      for (let cursor = /** @type {string | null} */ (''); cursor !== null;) {
        /** @type {T.AnswerOf<'listSnapshots'>} */
        const page = await get('/snapshots', { cursor });
        all.push(...page.snapshots);
        cursor = page.next;
      }
      return all;
    },

    /** One answer of a list, as the server writes it in CSV. @param {string} list @param {Query} query */
    csv: async (list, query) => (await getCSV(list, query)).body,

    /** All pages of the reports, under one header. */
    async stepsCSV() {
      let reply = await getCSV('/snapshots');
      /** @type {BlobPart[]} */
      const parts = [reply.body];
      while (reply.cursor) {
        reply = await getCSV('/snapshots', { cursor: reply.cursor });
        parts.push((await reply.body.text()).replace(/^.*\n/, ''));
      }
      return new Blob(parts, { type: 'text/csv' });
    },

    /**
     * @param {File[]} files @param {Query} query @param {(share: number) => void} onUpload
     * @returns {Promise<T.Import>}
     */
    importFiles(files, query, onUpload) {
      const body = new FormData();
      for (const file of files) body.append('file', file);
      return requestJSON(networkPath(name, '/import'), { signal, method: 'POST', query, body, onUpload });
    },
  };
}
