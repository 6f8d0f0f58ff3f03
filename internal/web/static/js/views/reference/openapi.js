// The parts of OpenAPI 3.0 that the reference shows.

/**
 * @typedef {object} Schema
 * @property {string} [$ref]
 * @property {string} [type]
 * @property {string} [format]
 * @property {string} [description]
 * @property {boolean} [nullable]
 * @property {string[]} [enum]
 * @property {string | number | boolean} [default]
 * @property {number} [minimum]
 * @property {boolean} [exclusiveMinimum]
 * @property {number} [maximum]
 * @property {Schema} [items]
 * @property {Record<string, Schema>} [properties]
 * @property {Schema | boolean} [additionalProperties]
 * @property {string[]} [required]
 * @property {Schema[]} [allOf]
 * @property {Schema[]} [oneOf]
 * @property {unknown} [example]
 */

/** @typedef {{$ref?: string, name: string, in: string, required?: boolean, description?: string, schema: Schema}} Parameter */
/** @typedef {{$ref?: string, description?: string, content?: Record<string, {schema?: Schema, example?: unknown}>}} Body */
/**
 * @typedef {{
 *   tags?: string[], summary?: string, description?: string, parameters?: Parameter[], requestBody?: Body, responses: Record<string, Body>,
 *   'x-codeSamples'?: {source: string}[],
 * }} Operation
 */

/**
 * @typedef {object} Specification
 * @property {{description?: string}} info
 * @property {{name: string}[]} tags
 * @property {Record<string, {parameters?: Parameter[]} & Partial<Record<typeof methods[number], Operation>>>} paths
 * @property {{schemas: Record<string, Schema>, parameters: Record<string, Parameter>, responses: Record<string, Body>}} components
 */

const methods = /** @type {const} */ (['get', 'put', 'patch', 'post', 'delete']);

/** @param {string} reference */
export const referredName = (reference) => reference.slice(reference.lastIndexOf('/') + 1);

/** @template {{$ref?: string}} C @param {C} part @param {Record<string, C>} components */
const resolved = (part, components) => (part.$ref ? components[referredName(part.$ref)] : part);

/** @typedef {ReturnType<typeof operationsOf>[number]} Route */

/** Lists the operations, with their shared parameters and responses in place. @param {Specification} specification */
export const operationsOf = ({ paths, components }) =>
  Object.entries(paths).flatMap(([path, item]) => methods.flatMap((method) => {
    const operation = item[method];
    return operation ? [{
      ...operation, method, path,
      parameters: [...item.parameters ?? [], ...operation.parameters ?? []].map((parameter) => resolved(parameter, components.parameters)),
      responses: Object.entries(operation.responses).map(([status, response]) => ({ status, ...resolved(response, components.responses) })),
    }] : [];
  }));
