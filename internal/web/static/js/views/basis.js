// Choosing whose forecasts are shown: those made after which step, and by which model.

/** @import { Model } from '../api/types.js' */
/** @import { Context } from './context.js' */
import { dropdown, inline } from '../ui/controls.js';
import { button, h } from '../ui/dom.js';
import { modelNames } from '../ui/format.js';
import { notice } from '../ui/parts.js';

/** @type {Model[]} */
const models = ['adaptive', 'closed_form'];

/** @param {Context} context @param {(change: Context['basis']) => void} onChange */
export function basisControls({ network, calendar, step, basis }, onChange) {
  const newestFirst = Array.from({ length: network.step }, (_, i) => network.step - i);
  const asOf = dropdown('as_of', newestFirst, (each) => `${calendar.title(each)}${each === network.step ? ' (newest)' : ''}`, step,
    (chosen) => onChange({ as_of: chosen < network.step ? chosen : undefined }));
  const model = dropdown('model', models, (each) => modelNames[each], basis.model ?? 'adaptive',
    (chosen) => onChange({ model: chosen === 'adaptive' ? undefined : chosen }));
  return {
    element: h('div', { class: 'row basis' }, network.step > 1 && inline('As of', asOf), network.settings.model === 'adaptive' && inline('Model', model)),
    toNewest() {
      asOf.selectedIndex = 0;
      asOf.focus();
      onChange({ as_of: undefined });
    },
  };
}

/** @param {Context} context @param {() => void} toNewest */
export const lookingBackNotice = ({ basis, calendar, step }, toNewest) => basis.as_of !== undefined &&
  notice('info', `You are looking back. These are the answers as they stood after ${calendar.the(step)}, beside what has happened since.`, button('Back to the newest', toNewest));
