// Says in plain words how far a network's forecasts can be trusted.

/** @import { Model, Score } from '../../api/types.js' */
import { count, counted, fixed } from '../../ui/format.js';

/** A record with fewer steps or links than these could be luck. */
const enough = { steps: 5, links: 50 };
/** Below this skill, the gain over the baseline is of little use. */
const usefulSkill = 0.05;
/** Forecasts that miss a total by more than this factor are off. */
const tolerated = 1.25;

/** @typedef {Score & {steps: number, wins: number}} Totals wins counts the steps that beat the baseline */
/** @typedef {{tone: 'good' | 'warning' | 'bad' | 'info', title: string, text: string}} Verdict */

/** @param {Score[]} scores @returns {Totals} */
export function total(scores) {
  /** @param {Exclude<keyof Score, 'log_loss_error'>} field */
  const sum = (field) => scores.reduce((soFar, score) => soFar + score[field], 0);
  const [log_loss, baseline_log_loss] = [sum('log_loss'), sum('baseline_log_loss')];
  return {
    steps: scores.length,
    wins: scores.filter((score) => score.skill > 0).length,
    log_loss,
    baseline_log_loss,
    skill: baseline_log_loss > 0 ? 1 - log_loss / baseline_log_loss : 0,
    expected_links: sum('expected_links'),
    observed_links: sum('observed_links'),
    expected_new_links: sum('expected_new_links'),
    observed_new_links: sum('observed_new_links'),
  };
}

/**
 * @param {Totals} totals of the model that the network serves
 * @param {Model} model
 * @returns {Verdict}
 */
export function verdict(totals, model) {
  const { steps, wins, skill, observed_links } = totals;
  if (!steps) {
    return { tone: 'info', title: 'There is no record yet', text: 'A forecast is scored when the next snapshot arrives. Until then, the probabilities are untested on this network.' };
  }
  const comparison = `${count(100 * Math.abs(skill))}% ${skill < 0 ? 'more' : 'less'} log loss than the baseline`;
  if (steps < enough.steps || observed_links < enough.links) {
    return { tone: 'info', title: 'It is too early to say', text: `The record covers only ${counted(steps, 'step')} and ${counted(observed_links, 'link')}. So far the forecasts had ${comparison}, which could be luck.` };
  }
  const doubt = miscount(totals);
  const record = `Over ${counted(steps, 'step')} they had ${comparison}, and beat it at ${wins === steps ? 'every one' : `${count(wins)} of them`}.`;
  const advice = model === 'closed_form' && (skill < usefulSkill || doubt) ? 'The adaptive model often does better; the command linkcast set switches this network to it in place.' : '';
  const text = [record, doubt || 'They expected about as many links as came.', advice].filter(Boolean).join(' ');
  if (skill <= 0) return { tone: 'bad', title: 'Do not rely on these forecasts', text };
  if (skill < usefulSkill) return { tone: 'warning', title: 'These forecasts add little to the baseline', text };
  if (3 * wins < 2 * steps) return { tone: 'warning', title: 'These forecasts help on average, but unevenly', text };
  if (doubt) return { tone: 'warning', title: 'Trust the order of these forecasts more than their size', text };
  return { tone: 'good', title: 'These forecasts have held up', text };
}

/**
 * Describes a total that the forecasts missed by more than chance would explain, or returns ''.
 * @param {Totals} totals
 */
function miscount(totals) {
  const miss = [
    { what: 'link', expected: totals.expected_links, observed: totals.observed_links },
    { what: 'new link', expected: totals.expected_new_links, observed: totals.observed_new_links },
  ].find(({ expected, observed }) => Math.max(expected, observed) > tolerated * Math.min(expected, observed) && Math.abs(expected - observed) > 3 * Math.sqrt(expected + 1));
  if (!miss) return '';
  const { what, expected, observed } = miss;
  const ratio = observed && expected >= 1 ? `, so those probabilities run ${fixed(Math.max(expected / observed, observed / expected), 1)} times too ${expected > observed ? 'high' : 'low'}` : '';
  return `They expected ${counted(expected, what)} where ${count(observed)} came${ratio}.`;
}
