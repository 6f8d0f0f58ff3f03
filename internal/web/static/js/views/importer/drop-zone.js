// Takes files that are dropped anywhere on the page, or chosen in a dialog.

import { button, fill, h } from '../../ui/dom.js';

/** @param {AbortSignal} signal @param {(files: File[]) => void} onFiles called with at least one */
export function dropZone(signal, onFiles) {
  const input = h('input', { type: 'file', multiple: true, hidden: true });
  const refusal = h('p', { class: 'refusal', role: 'alert' });
  const zone = h('div', { class: 'drop' },
    h('p', { class: 'invitation' }, 'Drop a file here'),
    h('p', { class: 'muted' }, 'Each row should say who dealt with whom, and when. One file for each week or year works too.'),
    button('Choose files', () => input.click(), { class: 'primary' }),
    h('p', { class: 'caption' }, 'It may be CSV, Excel, Parquet, JSON Lines, GEXF or GraphML, compressed or not. You will see how it is read before anything is stored.'),
    refusal, input);

  /** @param {Iterable<File>} chosen */
  function take(chosen) {
    const files = [...chosen];
    input.value = ''; // so that the same file can be chosen again
    fill(refusal);
    if (files.length) onFiles(files);
  }

  input.addEventListener('change', () => take(input.files ?? []));
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    zone.classList.add('over');
  }, { signal });
  addEventListener('dragleave', () => zone.classList.remove('over'), { signal });
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault(); // or the browser would leave the page to show the file
    zone.classList.remove('over');
    if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) fill(refusal, 'That is a folder. Open it, and drop the files in it.');
    else if (zone.isConnected) take(event.dataTransfer.files);
  }, { signal });
  return zone;
}
