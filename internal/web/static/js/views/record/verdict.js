// Shows how far a network's forecasts can be trusted. The server judges that, by the rule that the backtest uses too.

/** @import { Schemas } from '../../api/types.js' */
/** @import { Content } from '../../ui/dom.js' */
import { h } from '../../ui/dom.js';

/** @typedef {Schemas['Verdict']} Verdict */

/** A model's first steps say little about it today, so charts open on as many of the latest as a verdict rests on. */
export const recentSteps = 20;

/** @type {Record<Verdict['level'], string>} */
export const tones = { good: 'good', fair: 'warning', poor: 'bad', untested: 'info' };

/** For a network that has no standing yet. @type {Pick<Verdict, 'level' | 'title' | 'text'>} */
const tooEarly = {
  level: 'untested',
  title: 'It is too early to say',
  text: 'Each forecast is checked when the next snapshot arrives. This network has not had enough of them to show how good its forecasts are.',
};

/** @param {Verdict | undefined} verdict @param {Content[]} more what follows its text */
export function verdictCard(verdict, ...more) {
  const { level, title, text } = verdict ?? tooEarly;
  return h('section', { class: `card verdict ${tones[level]}` }, h('div', {}, h('h2', {}, title), h('p', {}, text), ...more));
}

export const baselineNote = () =>
  h('p', { class: 'caption' }, 'The baseline is a simple forecast to compare with. It knows only whether a pair is linked now, was linked before, or never was.');
