// What the views of top links share.

/** @import { Answer, Kind, Network } from '../api/types.js' */

/** @type {readonly Kind[]} */
export const kinds = ['new', 'ending', 'returning'];

/** The chance that a pair changes: the API gives that of a link, even for one that may end. @param {Answer} answer */
export const chanceOfChange = ({ history, probability }) => (history === 'linked' ? 1 - probability : probability);

/** @type {Record<Kind, string>} */
export const whyNone = {
  new: 'There is no pair that has never linked.',
  ending: 'There is no link that could end.',
  returning: 'There is no earlier link that could return.',
};

/** The condition on every forecast. @param {Network} network */
export const proviso = ({ settings }) => (settings.keep_nodes ? '' : ', if both nodes are present');
