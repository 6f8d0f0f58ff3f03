// The adaptive model's reasons, worded to stand beside the pair that they are about.

/** @import { Answer, Reason } from '../api/types.js' */
/** @import { Calendar } from '../ui/calendar.js' */
import { capitalised, withoutSharedDomain } from '../ui/format.js';

/** The phrases in which the server counts steps. */
const steps = /\b(at )?(the last|the next|\d+ of the last \d+|\d+) step(s?)\b/g;

/** Names the pair briefly, and counts in weeks or years where steps are those. @param {Reason} reason @param {Answer} answer @param {Calendar} calendar */
export function reasonText({ text }, { source, target }, { unit }) {
  const names = withoutSharedDomain([source, target]);
  let told = text.replaceAll(source, () => names[0]).replaceAll(target, () => names[1]).replace('° apart in the embedding', '° apart on the map');
  for (const both of [names.join(' and '), names.toReversed().join(' and ')]) {
    told = told.startsWith(`${both} `) ? `the two${told.slice(both.length)}` : told.replace(`: ${both} `, ': the two ');
  }
  if (unit !== 'step' && !names.some((name) => name.includes('step'))) told = told.replace(steps, (_, at, which, plural) => `${at ? 'in ' : ''}${which} ${unit}${plural}`);
  return names.some((name) => told.startsWith(`${name} `) || told.startsWith(`${name}'`)) ? told : capitalised(told);
}

/** These are about the whole network, or set one forecast against another, which takes the pair's own view to follow. */
const indirectFactors = ['network_level', 'closed_form_excess', 'direction'];

/** The strongest of a row's own reasons for what it was ranked by. @param {Answer} answer */
export const leadingReason = ({ adaptive, probability_ending }) =>
  adaptive?.reasons.find(({ factor, log_odds }) => !indirectFactors.includes(factor) && (probability_ending === undefined ? log_odds > 0 : log_odds < 0));
