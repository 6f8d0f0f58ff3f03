// What every view of a network is drawn from.

/** @import { Model, Network, Report } from '../api/types.js' */
/** @import { Query } from '../api/http.js' */
import { networkAPI } from '../api/client.js';
import { networkAddress } from '../ui/address.js';
import { Calendar } from '../ui/calendar.js';

export class Context {
  /**
   * @param {Network} network @param {Report[]} reports of every step, oldest first
   * @param {URLSearchParams} query of the page's address @param {AbortSignal} signal ends the view
   */
  constructor(network, reports, query, signal) {
    this.network = network;
    this.reports = reports;
    this.query = query;
    this.signal = signal;
    this.calendar = new Calendar(reports, network.period);

    const asOf = Number(query.get('as_of'));
    /** Which forecasts are shown, where those are not the newest of the network's own model. @type {{as_of?: number, model?: Model}} */
    this.basis = {
      as_of: Number.isInteger(asOf) && asOf >= 1 && asOf < network.step ? asOf : undefined,
      model: network.settings.model === 'adaptive' && query.get('model') === 'closed_form' ? 'closed_form' : undefined,
    };
    /** The newest step that those forecasts know. */
    this.step = this.basis.as_of ?? network.step;
    /** The word for the time of that step. */
    this.now = this.basis.as_of ? 'then' : 'now';
  }

  /** The network's routes. @param {AbortSignal} [signal] */
  api = (signal = this.signal) => networkAPI(this.network.name, signal);

  /** The address of another view, on the same basis. @param {string} tab @param {Query} [query] */
  address = (tab, query) => networkAddress(this.network.name, tab, { ...query, ...this.basis });

  /** @param {{source: string, target: string}} pair */
  pairAddress = ({ source, target }) => this.address('pair', { source, target });

  /** @param {string} id */
  nodeAddress = (id) => this.address('nodes', { id });

  /** The time that is forecast: "in the week of 6 July", or "in the next 4 weeks". */
  when(horizon = 1) {
    if (horizon === 1) return this.calendar.at(this.step + 1);
    return this.basis.as_of ? `in the ${this.calendar.span(horizon)} that followed` : `in the next ${this.calendar.span(horizon)}`;
  }

  /** The condition on every forecast for a pair. */
  get proviso() {
    return this.network.settings.keep_nodes ? '' : ', if both nodes are still there';
  }
}
