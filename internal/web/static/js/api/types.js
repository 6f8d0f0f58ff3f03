// Short names for the API's documents. Their fields are generated from the OpenAPI document.

/** @import { components, operations } from '../../../openapi.js' */

/** @typedef {components['schemas']} Schemas */

/**
 * What an operation answers with status 200.
 * @template {keyof operations} Id
 * @typedef {operations[Id]['responses'] extends {200: {content: {'application/json': infer Document}}} ? Document : never} AnswerOf
 */

/**
 * An operation's query parameters.
 * @template {keyof operations} Id
 * @typedef {NonNullable<operations[Id]['parameters']['query']>} QueryOf
 */

/** @typedef {Schemas['Model']} Model */
/** @typedef {NonNullable<QueryOf<'getTop'>['kind']>} Kind */
/** @typedef {NonNullable<QueryOf<'getTop'>['direction']>} Direction */
/** @typedef {Schemas['Settings']} SettingsRequest */
/** @typedef {Required<SettingsRequest>} Settings an answer has them all */
/** @typedef {Schemas['Network'] & {settings: Settings}} Network */
/** @typedef {Schemas['Report']} Report */

// A request may give a node's id as an integer, but an answer always has a string.
/** @typedef {Omit<Schemas['Embedding'], 'nodes'> & {nodes: (Schemas['Embedding']['nodes'][number] & {id: string})[]}} Embedding */
/** @typedef {Omit<AnswerOf<'getEdges'>, 'edges'> & {edges: [source: string, target: string, weight?: number][]}} Graph */

/** @typedef {Schemas['Node']} NodeInfo */
/** @typedef {AnswerOf<'getNode'>} NodeForecast */
/** @typedef {NonNullable<QueryOf<'searchNodes'>['sort']>} NodeOrder */
/** @typedef {AnswerOf<'getOutlook'>} Outlook */
/** @typedef {Schemas['Explanation']} Explanation */
/** @typedef {Explanation['reasons'][number]} Reason */
/** @typedef {Schemas['Forecast']} Forecast */
/** @typedef {Pick<Forecast, keyof Forecast & keyof Schemas['Result']> & Pick<Schemas['Result'], 'probability_ending' | 'last_weight'>} Answer a result without an error */
/** @typedef {Omit<AnswerOf<'getTop'>, 'results'> & {results: Answer[]}} Ranking */
/** @typedef {Omit<AnswerOf<'getUnexpected'>, 'results'> & {results: Answer[]}} Unexpected */
/** @typedef {Unexpected['kind']} Change */
/** @typedef {Schemas['Run']} Run */
/** @typedef {AnswerOf<'getPair'>} PairHistory */

/** @typedef {AnswerOf<'getCalibration'>} Calibration */
/** @typedef {Schemas['DistanceBin']} DistanceBin */
/** @typedef {Omit<DistanceBin, 'phi' | 'effective_distance'>} Tally */

/** @typedef {Schemas['Import']} Import */
/** @typedef {Import['reading']['files'][number]} FileReading */

export {};
