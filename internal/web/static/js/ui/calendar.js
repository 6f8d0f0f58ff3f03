// Names a network's steps as people do: by their dates where they have any, and otherwise by their numbers.

import { capitalised, counted, labelOf } from './format.js';

/** @typedef {{step: number, label?: string, start?: string, end?: string, status?: string}} Step */
/** @typedef {{name: string, at: string, tick: string, unit: string}} Naming */

const minute = 60_000;
const hour = 60 * minute;
const day = 24 * hour;

/** A step is called a week, say, if so many of the newest are weeks. The server foretells periods by the same number. */
const regularOver = 8;

export class Calendar {
  /** @type {Map<number, Step>} */
  #steps;
  /** The word in labels such as "week 7", where every step has one with its own number. */
  #countedAs;

  /** @param {Step[]} steps oldest first @param {{start: string, end: string}} [next] the period after the newest ready step */
  constructor(steps, next) {
    const newest = steps.findLast(({ status = 'ready' }) => status === 'ready')?.step ?? 0;
    this.#steps = new Map([...(next ? [{ step: newest + 1, ...next }] : []), ...steps].map((each) => [each.step, each]));
    const word = steps[0]?.label?.match(/^(hour|day|week|month|quarter|year) /)?.[1];
    this.#countedAs = steps.every(({ step, label }) => label === `${word} ${step}`) ? word : undefined;
    const units = new Set(steps.slice(-regularOver).map(({ step }) => this.#naming(step).unit));
    /** What one step is, such as "week", or else "step". */
    this.unit = units.size === 1 ? [...units][0] : 'step';
  }

  /** A calendar that also knows the periods of some later steps. @param {Step[]} later */
  including(later) {
    const dated = later.filter(({ step, start }) => start && !this.#steps.has(step));
    return new Calendar([...this.#steps.values(), ...dated].sort((a, b) => a.step - b.step));
  }

  /** "week of 6 July" @param {number} step */
  name = (step) => this.#naming(step).name;

  /** "Week of 6 July" @param {number} step */
  title = (step) => capitalised(this.name(step));

  /** "in the week of 6 July" @param {number} step */
  at = (step) => this.#naming(step).at;

  /** "the week of 6 July", to follow a word such as "for". @param {number} step */
  the = (step) => this.at(step).replace(/^\w+ /, '');

  /** "6 Jul", for an axis. @param {number} step */
  tick = (step) => this.#naming(step).tick;

  /** "4 weeks" @param {number} steps */
  span = (steps) => counted(steps, this.unit);

  /** @param {number} step @returns {Naming} */
  #naming(step) {
    const { label = '', start, end } = this.#steps.get(step) ?? {};
    if (start && end) return periodNaming(wallClock(start), wallClock(end));
    if (this.#countedAs) return { name: `${this.#countedAs} ${step}`, at: `in ${this.#countedAs} ${step}`, tick: String(step), unit: this.#countedAs };
    const remark = labelOf({ step, label });
    return { name: `step ${step}${remark && ` (${remark})`}`, at: `at step ${step}`, tick: String(step), unit: 'step' };
  }
}

/** The time on the network's own clock, held as if it were UTC, so that the reader's zone cannot move a date. @param {string} time RFC 3339 */
const wallClock = (time) => new Date(time.replace(/[+-]\d\d:\d\d$/, 'Z'));

const monthNames = ['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September', 'October', 'November', 'December'];

/** "6 July", with the year unless it is this one. @param {Date} time */
const dateOf = (time) => `${time.getUTCDate()} ${monthNames[time.getUTCMonth()]}${time.getUTCFullYear() === new Date().getFullYear() ? '' : ` ${time.getUTCFullYear()}`}`;

/** Text from a file, which is quoted; or a time that the server has written, with the word before it. */
const writtenTime = /"(?:\\.|[^"\\])*"|\b(at|from|to) (\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d)[\d:.]*(?:Z|[+-]\d\d:\d\d))?/g;

/** Spells out the times in one of the server's messages. @param {string} message */
export const withPlainDates = (message) => message.replace(writtenTime, (text, word, date, clock) => {
  if (!date) return text;
  return clock ? `${word} ${clock} on ${dateOf(new Date(date))}` : `${word === 'at' ? 'at the start of' : word} ${dateOf(new Date(date))}`;
});

/** @param {Date} time */
const opensMonth = (time) => time.getUTCDate() === 1 && time.getTime() % day === 0;

/** @param {Date} start @param {Date} end @returns {Naming} */
function periodNaming(start, end) {
  const [year, month] = [start.getUTCFullYear(), start.getUTCMonth()];
  const months = opensMonth(start) && opensMonth(end) ? 12 * (end.getUTCFullYear() - year) + end.getUTCMonth() - month : 0;
  const shortMonth = monthNames[month].slice(0, 3);
  /** @param {string} name @param {string} unit @param {string} [tick] */
  const named = (name, unit, tick = name) => ({ name, at: `in ${name}`, tick, unit });
  if (months === 1) return named(`${monthNames[month]} ${year}`, 'month', `${shortMonth} ${year}`);
  if (months === 3 && month % 3 === 0) return named(`Q${month / 3 + 1} ${year}`, 'quarter');
  if (months === 12 && month === 0) return named(String(year), 'year');
  if (months > 12 && months % 12 === 0 && month === 0) return named(`${year}–${year + months / 12 - 1}`, 'step', String(year));

  const date = dateOf(start);
  const tick = `${start.getUTCDate()} ${shortMonth}`;
  /** @param {string} name @param {string} [unit] @param {string} [shortest] */
  const stretch = (name, unit = 'step', shortest = tick) => ({ name, at: `in the ${name}`, tick: shortest, unit });
  const length = end.getTime() - start.getTime();
  const days = Math.round(length / day);
  if (days === 0 || Math.abs(length - days * day) > hour) { // an hour is a change of the clocks
    const clock = start.toISOString().slice(11, length < minute ? 19 : 16);
    return length === hour ? stretch(`hour from ${clock} on ${date}`, 'hour', clock) : stretch(`period from ${clock} on ${date}`, 'step', length < 6 * hour ? clock : tick);
  }
  if (days === 1) return { name: date, at: `on ${date}`, tick, unit: 'day' };
  if (days === 7) return stretch(`week of ${date}`, 'week');
  const extent = months ? counted(months, 'month') : days % 7 ? counted(days, 'day') : counted(days / 7, 'week');
  return stretch(`${extent} from ${date}`, 'step', days < 28 ? tick : `${shortMonth} ${year}`);
}
