// A line chart of the last minute, under its newest figures.
import { html, svg } from './dom.js';

export const SPAN_MILLIS = 60_000;

const WIDTH = 600, LEFT = 62, RIGHT = WIDTH - 4, TOP = 12, BOTTOM = 104;

/** The next of 1, 2, 5, 10, 20 and so on. */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map(step => step * power).find(top => top >= value);
}

/** Each series is [field of a sample, caption, colour]. A sample without the field leaves a gap. */
export function chart(samples, series, format) {
  const newest = samples.at(-1);
  const top = roundUp(Math.max(10, ...samples.flatMap(sample => series.map(([field]) => sample[field] ?? 0))));
  const x = sample => RIGHT - (newest.time - sample.time) / SPAN_MILLIS * (RIGHT - LEFT);
  const y = value => BOTTOM - value / top * (BOTTOM - TOP);
  const line = field => samples.map((sample, i) => sample[field] === undefined ? ''
    : `${samples[i - 1]?.[field] === undefined ? 'M' : 'L'}${x(sample)} ${y(sample[field])}h0`).join('');
  return [
    html('div', { class: 'figures' }, series.map(([field, caption, colour]) => html('span', { class: 'soft' },
      html('b', { class: colour }, newest?.[field] === undefined ? '–' : format(newest[field])), caption))),
    svg('svg', { class: 'chart', viewBox: `0 0 ${WIDTH} ${BOTTOM + 20}`, 'aria-hidden': 'true' },
      [0, top / 2, top].flatMap(value => [
        svg('line', { x1: LEFT, x2: RIGHT, y1: y(value), y2: y(value) }),
        svg('text', { class: 'soft', x: LEFT - 8, y: y(value) + 4, 'text-anchor': 'end' }, value ? format(value) : '0')]),
      svg('text', { class: 'soft', x: LEFT, y: BOTTOM + 17 }, 'a minute ago'),
      svg('text', { class: 'soft', x: RIGHT, y: BOTTOM + 17, 'text-anchor': 'end' }, 'now'),
      series.map(([field, , colour]) => svg('path', { class: colour, d: line(field) }))),
  ];
}
