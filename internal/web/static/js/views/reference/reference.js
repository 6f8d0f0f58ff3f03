// The API reference, drawn from the server's own openapi.json.

/** @import { Body, Route, Schema, Specification } from './openapi.js' */
import { requestJSON } from '../../api/http.js';
import { h } from '../../ui/dom.js';
import { operationsOf } from './openapi.js';
import { entry, exampleOf, fieldEntry, fieldsOf, typeOf } from './schema.js';

/** @param {AbortSignal} signal */
export async function referenceView(signal) {
  /** @type {Specification} */
  const specification = await requestJSON('openapi.json', { signal });
  const routes = operationsOf(specification);
  const types = new Map(Object.entries(specification.components.schemas).map(([name, schema]) => [name, typeSection(name, schema)]));
  document.title = 'API · linkcast';

  /** @param {string} title @param {HTMLElement[]} items */
  const group = (title, items) => [h('h2', { class: 'section' }, title), h('div', { class: 'card folds' }, items)];
  const page = h('div', { class: 'reference stack' },
    h('h1', {}, 'API reference'),
    h('p', { class: 'lead' }, specification.info.description),
    h('p', {}, 'Where the server has tokens, send ', h('code', {}, 'Authorization: Bearer TOKEN'), '. For tools, the same reference is in ', h('a', { href: 'openapi.json' }, 'openapi.json'), '.'),
    specification.tags.flatMap(({ name }) => group(name, routes.filter((route) => route.tags?.includes(name)).map(routeSection))),
    group('Types', [...types.values()]));

  // A link to a type unfolds it in place, so that what the reader has opened stays open.
  page.addEventListener('click', (event) => {
    const type = event.target instanceof HTMLAnchorElement && types.get(event.target.text);
    if (!type) return;
    event.preventDefault();
    type.open = true;
    type.querySelector('summary')?.focus();
    type.scrollIntoView();
  });
  return page;
}

/** @param {Route} route */
function routeSection({ method, path, summary, description, parameters, requestBody, responses, 'x-codeSamples': samples }) {
  /** @param {string} title @param {HTMLElement[]} entries */
  const part = (title, entries) => (entries.length ? [h('h3', {}, title), h('ul', { class: 'entries' }, entries)] : []);
  return h('details', {},
    h('summary', {}, h('span', { class: `method ${method}` }, method.toUpperCase()), h('code', {}, path), h('span', { class: 'muted' }, summary)),
    description && h('p', {}, description),
    samples && [h('h3', {}, 'Example'), ...samples.map(({ source }) => h('pre', {}, source))],
    part('Parameters', parameters.map((p) => fieldEntry(p.name, p.schema, `, ${p.required ? 'required ' : ''}in the ${p.in}`, p.description))),
    part('Body', Object.entries(requestBody?.content ?? {}).map(([mediaType, { schema = {}, example }]) => entry(mediaType, typeOf(schema), fieldsOf(schema), exampleOf(example)))),
    part('Answers', responses.map(responseEntry)));
}

/** @param {Body & {status: string}} response */
function responseEntry({ status, description, content = {} }) {
  const [{ schema = {}, example } = {}] = Object.values(content);
  const mediaTypes = Object.keys(content).join(' or ');
  return entry(status === 'default' ? 'errors' : status, mediaTypes ? [...typeOf(schema), `, as ${mediaTypes}`] : 'no body', h('p', {}, description), fieldsOf(schema), exampleOf(example));
}

/** @param {string} name @param {Schema} schema */
const typeSection = (name, schema) => h('details', {},
  h('summary', {}, h('code', {}, name), h('span', { class: 'muted' }, schema.description)),
  schema.type !== 'object' && h('p', { class: 'kind' }, typeOf(schema)),
  fieldsOf(schema),
  exampleOf(schema.example));
