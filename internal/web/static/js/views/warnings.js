// A network's warnings, sorted into those that cast doubt on a step, the routine ones, and the rest.
// The API gives them as text, and each kind always opens with the same words.

/** @import { Report } from '../api/types.js' */
/** @import { Context } from './context.js' */
import { reload } from '../ui/address.js';
import { actionButton } from '../ui/async.js';
import { h } from '../ui/dom.js';
import { count, counted, sentence } from '../ui/format.js';
import { notice } from '../ui/parts.js';

const suspect = /^(this snapshot is (surprising|the same as)|the log ends before|the file is empty)/;
const noGeometry = /^the graph shows no geometry/;
const droppedEdges = /^edges were dropped/;
/** The request that takes a step back, for which the page has a button. */
const remedy = /\. If it [^.]*, take it back with DELETE .*/;

/** A step's warnings as sentences, without those that are said once for the network. @param {Report} report */
export const notesOf = ({ warnings }) =>
  warnings.filter((text) => !noGeometry.test(text) && !droppedEdges.test(text)).map((text) => sentence(text.replace(remedy, '')));

/** @param {Report} report */
export const isSuspect = ({ warnings }) => warnings.some((text) => suspect.test(text));

/** @param {Report} report */
export const lacksGeometry = ({ warnings }) => warnings.some((text) => noGeometry.test(text));

/** Warns if the step from which the forecasts start may be incomplete or wrong. @param {Context} context */
export function suspectNotice(context) {
  const { reports, step, calendar, network } = context;
  const report = reports.find((each) => each.step === step);
  if (!report || !isSuspect(report)) return undefined;
  const reasons = notesOf({ ...report, warnings: report.warnings.filter((text) => suspect.test(text)) });
  return notice('warning suspect', [h('strong', {}, sentence(`the forecasts start from ${calendar.the(step)}, which looks suspect`)), ` ${reasons.join(' ')}`],
    step === network.last_step && takeBackButton(context, 'Take it back', step));
}

/** Removes a step and all later ones, once the user has confirmed it. @param {Context} context @param {string} label @param {number} step */
export const takeBackButton = ({ api, calendar, network }, label, step) => actionButton(label, async () => {
  const { last_step } = await api().describe();
  const later = last_step > step ? ` and the ${counted(last_step - step, 'step')} after it` : '';
  if (!confirm(`Remove ${calendar.the(step)}${later} from ${network.name}?`)) return;
  await api().takeBack(step);
  reload();
});

/** Says at how many steps the links showed no geometry, if they did at any. @param {Context} context */
export function geometryNote({ reports, calendar, network }) {
  const steps = reports.filter(lacksGeometry).length;
  const when = steps === network.step ? '' : ` in ${count(steps)} of its ${calendar.span(network.step)}`;
  return steps > 0 && `This network showed no geometry${when}: its links do not follow from how close nodes lie on a map, so the map helps little in forecasting new links.`;
}

/** Says how many rows made no link of their own, if any did. @param {Context} context */
export function droppedNote({ reports }) {
  /** @param {'repeats' | 'self_loops'} field */
  const total = (field) => reports.reduce((sum, { dropped }) => sum + dropped[field], 0);
  const [repeats, loops] = [total('repeats'), total('self_loops')];
  const parts = [repeats && `${counted(repeats, 'row')} repeated a link of the same step`, loops && `${counted(loops, 'row')} linked a node to itself`].filter(Boolean);
  return parts.length > 0 && `In all, ${parts.join(', and ')}. Such rows add no link.`;
}
