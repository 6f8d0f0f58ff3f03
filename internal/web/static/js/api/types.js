// The parts of the API's documents that the page reads. openapi.json defines them.

/** @typedef {'closed_form' | 'adaptive'} Model */
/** @typedef {'new' | 'returning' | 'ending'} Kind */
/** @typedef {{omega1: number, omega2: number, lambda: number}} Parameters */

/**
 * @typedef {object} Settings
 * @property {Model} model
 * @property {boolean} keep_nodes
 * @property {string} fit
 * @property {number} ewma_beta
 * @property {number} parameter_smoothing
 * @property {string} new_link_temperature
 * @property {Parameters | null} parameters pinned
 */

/**
 * @typedef {object} Network
 * @property {string} name
 * @property {Settings} settings
 * @property {number} step the newest that is ready
 * @property {number} last_step the newest that is stored
 * @property {number} pending_steps
 * @property {string} label
 * @property {number} nodes
 * @property {number} edges
 * @property {number | null} memory_horizon
 * @property {boolean} estimated
 * @property {{step: number, failure: string} | null} failed
 * @property {string} [error]
 */

/**
 * @typedef {object} Score
 * @property {number} log_loss
 * @property {number} baseline_log_loss
 * @property {number} skill
 * @property {number} expected_links
 * @property {number} observed_links
 * @property {number} expected_new_links
 * @property {number} observed_new_links
 */

/**
 * @typedef {object} Report The optional fields are missing until the step is ready.
 * @property {number} step
 * @property {string} label
 * @property {'ready' | 'pending' | 'failed'} status
 * @property {string} [failure]
 * @property {number} nodes
 * @property {number} edges
 * @property {string[]} warnings
 * @property {Score | null} score
 * @property {Partial<Record<Model, Score>>} [scores]
 * @property {Parameters} [parameters]
 * @property {{links_new: number, links_returning: number, links_ended: number}} [changes]
 * @property {{surprising: boolean}} [surprise]
 */

/** @typedef {{radius: number, nodes: {id: string, r: number, theta: number}[]}} Embedding */
/** @typedef {{id: string, present: boolean, first_step: number, last_step: number}} NodeInfo */
/** @typedef {{factor: string, text: string, log_odds: number}} Reason */
/** @typedef {{closed_form_probability: number, reasons: Reason[]}} Explanation */

/**
 * @typedef {object} Answer
 * @property {string} source
 * @property {string} target
 * @property {number} probability
 * @property {'linked' | 'lapsed' | 'never_linked'} history
 * @property {Model} model
 * @property {{phi: number, p_geom: number, effective_distance: number, p_pred: number, c: number | null, memory: number, geometry: number}} terms
 * @property {Explanation} [adaptive]
 * @property {string} [note]
 */

/** @typedef {{step: number, exact: boolean, results: Answer[]}} Ranking */
/** @typedef {{first: number, last: number}} Run */
/** @typedef {{step: number, linked: Run[], together: Run[], curve: {horizon: number, probability: number, probability_within: number}[]}} Story */

/** @typedef {{pairs: number, expected_links: number, observed_links: number, predicted: number, empirical: number}} Tally */
/** @typedef {Tally & {phi: number, effective_distance: number}} DistanceBin */
/** @typedef {{reliability: Partial<Record<Model, Tally[]>>, ever_linked: DistanceBin[], never_linked: DistanceBin[]}} Calibration */

/**
 * @typedef {object} FileReading
 * @property {string} [name]
 * @property {string} [compression]
 * @property {string} encoding
 * @property {string} separator
 * @property {number} header_line
 * @property {{name?: string, role: string}[] | null} columns
 * @property {string} [embedding]
 */

/**
 * @typedef {object} Reading
 * @property {FileReading[]} files
 * @property {number} rows
 * @property {'files' | 'step_column' | 'windows'} steps_from
 * @property {string} [time_format]
 * @property {string} [time_zone]
 * @property {string} [window]
 * @property {string[]} notes
 */

/** @typedef {{steps: number, first_label: string, last_label: string, nodes: number, min_edges: number, max_edges: number, nodes_come_and_go: boolean}} Summary */
/** @typedef {{reading: Reading, summary: Summary}} Import */

export {};
