// The name and settings of the network that files go into.

/** @import { Network, SettingsRequest } from '../../api/types.js' */
import { choice, field } from '../../ui/controls.js';
import { h, uniqueID } from '../../ui/dom.js';
import { counted, modelNames } from '../../ui/format.js';
import { modelSummaries } from '../switch-model.js';

/**
 * @param {File[]} files @param {Network[]} networks those that exist
 * @param {() => void} onChange told when the name comes to be, or stops being, that of a network that exists @param {string} [suggested]
 */
export function destinationForm(files, networks, onChange, suggested = freeName(files[0].name, networks)) {
  const name = h('input', {
    type: 'text', name: 'network', value: suggested, required: true, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false',
    pattern: '[A-Za-z0-9][A-Za-z0-9._\\-]{0,99}', title: 'Letters, digits, dots, hyphens and underscores, starting with a letter or digit',
  });
  const group = uniqueID();
  const closedForm = h('input', { type: 'radio', name: group, value: 'closed_form' });
  const adaptive = h('input', { type: 'radio', name: group, value: 'adaptive', checked: true });
  const keepNodes = h('input', { type: 'checkbox', name: 'keep_nodes' });
  const settings = h('fieldset', { class: 'stack', 'aria-label': 'Settings' },
    choice(`${modelNames.adaptive} model`, adaptive, modelSummaries.adaptive),
    choice(`${modelNames.closed_form} model`, closedForm, modelSummaries.closed_form),
    choice('Keep nodes', keepNodes, 'A node once seen stays, even while it has no link. This suits mail, calls and trade.'));
  const hint = h('span', { role: 'status' });
  let keepNodesChosen = false;

  const existing = () => networks.find((network) => network.name === name.value);

  function followName() {
    const network = existing();
    settings.disabled = Boolean(network?.last_step);
    hint.textContent = network?.last_step ? `It exists, with ${counted(network.last_step, 'step')}. The files must begin with the same steps, and only later ones are added.` : '';
    if (!network) return;
    (network.settings.model === 'adaptive' ? adaptive : closedForm).checked = true;
    keepNodes.checked = network.settings.keep_nodes;
  }

  let named = existing();
  name.addEventListener('input', () => {
    followName();
    if (named === existing()) return;
    named = existing();
    onChange();
  });
  keepNodes.addEventListener('change', () => { keepNodesChosen = true; });
  followName();

  return {
    element: h('div', { class: 'stack' }, field('Network name', name, hint), settings),
    existing,
    /** @param {boolean} keep */
    suggestKeepNodes(keep) {
      if (!keepNodesChosen && !existing()) keepNodes.checked = keep;
    },
    /** @returns {{name: string, settings?: SettingsRequest}} without settings where they are fixed */
    values: () => ({
      name: name.value,
      settings: settings.disabled ? undefined : { ...existing()?.settings, model: adaptive.checked ? 'adaptive' : 'closed_form', keep_nodes: keepNodes.checked },
    }),
  };
}

/** A network's name, made from a file's, that is not taken. @param {string} fileName @param {Network[]} networks */
export function freeName(fileName, networks) {
  const stem = fileName.normalize('NFD').replace(/\p{M}/gu, '').replace(/(\.[a-z]\w*)+$/i, '').replace(/[^\w.-]+/g, '-').slice(0, 90).replace(/^[._-]+|[._-]+$/g, '') || 'network';
  let name = stem;
  for (let n = 2; networks.some((network) => network.name === name); n++) name = `${stem}-${n}`;
  return name;
}
