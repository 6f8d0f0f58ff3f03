// From dropped files to an open network: a dry run shows how they are read, and only then is anything stored.

/** @import { Import, Network } from '../../api/types.js' */
import { networkAPI } from '../../api/client.js';
import { Problem } from '../../api/http.js';
import { networkAddress, reload } from '../../ui/address.js';
import { failure, latest, pause, region } from '../../ui/async.js';
import { Calendar } from '../../ui/calendar.js';
import { button, fill, h } from '../../ui/dom.js';
import { bytes, counted } from '../../ui/format.js';
import { progress } from '../../ui/parts.js';
import { isWorking, stepProgress } from '../progress.js';
import { destinationForm, freeName } from './destination.js';
import { dropZone } from './drop-zone.js';
import { proposalsIn } from './offers.js';
import { optionsForm } from './options.js';
import { describeReading, describeRefusal } from './reading.js';

const pollPause = 300;
/** How the note begins that says how to cut a log into steps. */
const flattened = 'this makes only 1 step';

/** @param {Network[]} networks those that exist @param {AbortSignal} signal @param {string} [name] to suggest */
export function importer(networks, signal, name) {
  const element = h('div');
  const nextSignal = latest(signal);
  const zone = dropZone(signal, (files) => {
    const form = importForm(files, networks, name, nextSignal(), cancel);
    fill(element, form);
    form.focus();
  });

  function cancel() {
    nextSignal();
    fill(element, zone);
    zone.querySelector('button')?.focus();
  }

  return fill(element, zone);
}

/**
 * @param {File[]} files @param {Network[]} networks @param {string | undefined} name
 * @param {AbortSignal} signal @param {() => void} onCancel
 */
function importForm(files, networks, name, signal, onCancel) {
  const reading = region(signal, h('div', { class: 'stack reading', 'aria-live': 'polite' }));
  const options = optionsForm(dryRun);
  const destination = destinationForm(files, networks, dryRun, name);
  const submit = h('button', { class: 'primary' }, 'Import');
  const status = h('div', { role: 'status' });
  const controls = h('fieldset', { class: 'stack' },
    h('header', { class: 'row spread' },
      h('div', {}, h('h2', {}, files.length > 1 ? counted(files.length, 'file') : h('bdi', {}, files[0].name)), h('p', { class: 'caption' }, bytes(files.reduce((sum, file) => sum + file.size, 0)))),
      button('Cancel', onCancel)),
    h('div', { class: 'halves' },
      h('div', { class: 'stack' }, h('h3', {}, 'How it was read'), reading.element, options.element),
      h('div', { class: 'stack' }, h('h3', {}, 'Where it goes'), destination.element, h('div', {}, submit), status)));

  let proposed = false;

  /**
   * Reads the files without storing them. The first time that a log would become one snapshot, it cuts it as the server proposes.
   * @param {AbortSignal} current @returns {Promise<Import>}
   */
  async function read(current) {
    // A network that exists has its say in how files are read. For a new one, any free name will do.
    const target = destination.existing()?.name ?? freeName('dry-run', networks);
    const result = await networkAPI(target, current).importFiles(files, { ...options.values(), dry_run: true }, (share) => fill(status, uploading(share, 'Reading…')));
    const [proposal] = proposalsIn(result.reading.notes.find((note) => note.startsWith(flattened)) ?? '', options);
    if (!proposal || proposed) return result;
    proposed = true;
    options.preset(proposal);
    return read(current);
  }

  function dryRun() {
    submit.disabled = true;
    submit.textContent = 'Import';
    reading.show(async (current) => {
      try {
        const result = await read(current);
        const { steps } = result.summary;
        submit.disabled = false;
        submit.textContent = steps > 1 ? `Import ${new Calendar(result.steps).span(steps)}` : 'Import as one snapshot';
        destination.suggestKeepNodes(result.summary.nodes_come_and_go);
        return describeReading(result, options);
      } catch (error) {
        if (error instanceof Problem && [400, 413, 422].includes(error.status)) return describeRefusal(error, options);
        throw error;
      } finally {
        if (!current.aborted) fill(status);
      }
    });
  }

  async function store() {
    const { name: chosen, settings } = destination.values();
    const api = networkAPI(chosen, signal);
    controls.disabled = true;
    try {
      if (settings) await api.create({ ...settings, ...options.settings() });
      const { steps } = await api.importFiles(files, options.values(), (share) => fill(status, uploading(share, 'Storing…')));
      const calendar = new Calendar(steps);
      for (let network = await api.describe(); isWorking(network) && !network.waiting; network = await api.describe()) {
        fill(status, stepProgress(network, calendar), h('p', { class: 'caption' }, 'All steps are stored, and the work goes on if you leave this page.'));
        await pause(pollPause, signal);
      }
      if (location.hash === networkAddress(chosen)) reload();
      else location.hash = networkAddress(chosen);
    } catch (error) {
      controls.disabled = false;
      if (!signal.aborted) fill(status, failure(error, store));
    }
  }

  const form = h('form', { class: 'card import', tabindex: -1, 'aria-label': 'Import' }, controls);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    store();
  });
  dryRun();
  return form;
}

/** @param {number} share @param {string} afterwards what the server does once it has the files */
const uploading = (share, afterwards) => (share < 1 ? progress('Uploading…', share) : progress(afterwards));
