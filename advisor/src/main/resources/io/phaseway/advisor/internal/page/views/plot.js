/** @file A chart with a title and a text for those who cannot see it. */
import { h, setText } from '../app/dom.js';
import { FONT, INK, SOFT } from '../app/palette.js';
/** @import { Chart as ChartJs, ChartDataset } from 'chart.js' */

/**
 * @typedef {ChartDataset<'line', {x: number, y: number}[]>} Series one without a label is left out of the key
 * @typedef {object} Axis
 * @property {(value: number) => string} [label] writes a tick; an axis without it is hidden
 * @property {number} [min]
 * @property {number} [max]
 * @property {number[]} [steps] the distances between ticks to choose from, in rising order
 */

/** Round lengths of time, in seconds. */
export const TIME_STEPS = [0.1, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400];

/** @type {Axis} */
export const CHANCE_AXIS = { min: 0, max: 1, steps: [0.25], label: (share) => `${Math.round(100 * share)}%` };

const MOST_TICKS = 5;

Object.assign(Chart.defaults, { animation: false, color: SOFT, maintainAspectRatio: false });
Object.assign(Chart.defaults.font, { family: FONT, size: 11 });
Object.assign(Chart.defaults.datasets.line, { borderWidth: 2, pointRadius: 0, pointStyle: 'line' });

export class Plot {
  /** @type {ChartJs<'line', {x: number, y: number}[]>} */
  #chart;
  /** @type {{x: number, label: string} | undefined} */
  #rule;

  /**
   * @param {AbortSignal} signal ends the chart
   * @param {(x: number) => void} [picked] takes clicks
   */
  constructor(signal, picked) {
    this.title = h('h3');
    this.canvas = h('canvas', { role: 'img' });
    this.caption = h('figcaption', { class: 'note' });
    this.element = h('figure', { hidden: '' }, this.title, h('div', { class: 'plot' }, this.canvas), this.caption);
    this.#chart = new Chart(this.canvas, {
      type: 'line',
      data: { datasets: [] },
      plugins: [{ id: 'rule', afterDatasetsDraw: () => this.#drawRule() }],
      options: {
        events: picked ? ['click'] : [],
        onClick: (event, _, chart) => {
          const x = chart.scales.x.getValueForPixel(event.x ?? 0);
          // Not at once: the answer may replace this chart, which is still handling the click.
          if (x !== undefined) setTimeout(() => picked?.(x));
        },
        layout: { padding: { top: 16 } },
        plugins: {
          tooltip: { enabled: false },
          legend: {
            position: 'bottom',
            onClick: () => {},
            labels: { usePointStyle: true, boxHeight: 9, padding: 8, filter: (item) => Boolean(item.text) },
          },
        },
      },
    });
    signal.addEventListener('abort', () => this.#chart.destroy());
  }

  /**
   * @param {object} content
   * @param {string} content.title
   * @param {string} content.caption what the chart shows, in words
   * @param {Series[]} content.series
   * @param {Axis} content.x
   * @param {Axis} content.y
   * @param {{x: number, label: string}} [content.rule] an upright line
   */
  show({ title, caption, series, x, y, rule }) {
    const points = series.flatMap((each) => each.data);
    const xs = [...points.map((point) => point.x), ...(rule ? [rule.x] : [])];
    this.element.hidden = false;
    setText(this.title, title);
    setText(this.caption, caption);
    this.canvas.ariaLabel = title;
    this.#rule = rule;
    this.#chart.data.datasets = series;
    this.#chart.options.scales = {
      x: scale({ min: Math.min(...xs), max: Math.max(...xs), ...x }, false),
      y: scale({ min: 0, max: 1.15 * Math.max(...points.map((point) => point.y)) || 1, ...y }, true),
    };
    this.#chart.update();
  }

  hide() {
    this.element.hidden = true;
  }

  #drawRule() {
    if (!this.#rule) return;
    const { ctx: pen, chartArea: area, scales } = this.#chart;
    const x = scales.x.getPixelForValue(this.#rule.x);
    pen.save();
    Object.assign(pen, { fillStyle: INK, font: `bold 11px ${FONT}`, textAlign: 'center', textBaseline: 'bottom' });
    const half = pen.measureText(this.#rule.label).width / 2;
    pen.fillRect(x - 0.75, area.top, 1.5, area.height);
    pen.fillText(this.#rule.label, Math.max(area.left + half, Math.min(area.right - half, x)), area.top - 2);
    pen.restore();
  }
}

/**
 * @param {Axis & {min: number, max: number}} axis
 * @param {boolean} ruled
 * @returns {import('chart.js').ScaleOptions<'linear'> & {type: 'linear'}}
 */
function scale({ label, min, max, steps }, ruled) {
  const stepSize = steps?.find((step) => (max - min) / step <= MOST_TICKS);
  return {
    type: 'linear',
    display: Boolean(label),
    min,
    max,
    grid: { drawOnChartArea: ruled, color: '#e6ebf0' },
    ticks: { stepSize, maxTicksLimit: stepSize ? undefined : MOST_TICKS, includeBounds: false, maxRotation: 0, callback: (value) => label?.(Number(value)) },
  };
}
