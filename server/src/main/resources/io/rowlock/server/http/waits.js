// The picture of who waits for whom. Those who hold others up stand on the left, and each arrow
// leads from a waiter to a transaction that is in its way.
import { svg } from './dom.js';

const WIDTH = 290, HEIGHT = 66, COLUMN = WIDTH + 70, ROW = HEIGHT + 12, MARGIN = 2, LETTERS = 40;

export const nameOf = party => `#${party.transaction} ${party.label}`.trim();

export const ownerOf = party =>
  `${party.protocol ?? ''} connection ${party.connection}${party.user === null ? '' : ` of ${party.user}`}`.trim();

function nodesOf(waits) {
  const nodes = new Map();
  const nodeOf = party => nodes.get(party.transaction)
    ?? nodes.set(party.transaction, { party, blockers: [] }).get(party.transaction);
  for (const wait of waits) {
    Object.assign(nodeOf(wait.waiter), { wait, blockers: wait.blockers.rows.map(nodeOf) });
  }
  return [...nodes.values()];
}

/** Waits are read one by one, so they may seem to form a cycle; a column is set before it is known. */
function columnOf(node) {
  if (node.column === undefined) {
    node.column = 0;
    node.column = Math.max(-1, ...node.blockers.map(columnOf)) + 1;
  }
  return node.column;
}

/** Puts each node beside the first of those that wait for it. Returns the number of rows. */
function place(nodes) {
  let rows = 0;
  const visit = node => {
    if (node.row !== undefined) return;
    node.row = rows;
    nodes.filter(other => other.column === node.column + 1 && other.blockers.includes(node)).forEach(visit);
    rows = Math.max(rows, node.row + 1);
  };
  nodes.forEach(columnOf);
  nodes.sort((a, b) => a.column - b.column).forEach(visit);
  return rows;
}

function box({ party, wait, column, row }) {
  const unlisted = wait ? wait.blockers.total - wait.blockers.rows.length : 0;
  const state = wait ? `waits for ${wait.lock}${unlisted ? `, behind ${unlisted} more` : ''}` : 'holds others up';
  const lines = [['name', nameOf(party)], ['soft', ownerOf(party)], ['state', state]];
  const cut = text => [...text].length > LETTERS ? [...text].slice(0, LETTERS - 1).join('') + '…' : text;
  return svg('svg', { class: `node ${wait ? 'amber' : 'red'}`, x: MARGIN + column * COLUMN, y: MARGIN + row * ROW, width: WIDTH, height: HEIGHT },
    svg('title', {}, lines.map(([, text]) => text).join('\n')),
    svg('rect', { x: 0.5, y: 0.5, width: WIDTH - 1, height: HEIGHT - 1, rx: 8 }),
    lines.map(([kind, text], i) => svg('text', { class: kind, x: 12, y: 20 + 17 * i }, cut(text))));
}

function arrow(waiter, blocker) {
  const middle = node => MARGIN + node.row * ROW + HEIGHT / 2;
  const from = MARGIN + waiter.column * COLUMN, to = MARGIN + blocker.column * COLUMN + WIDTH + 2;
  const d = `M${from} ${middle(waiter)}C${from - 40} ${middle(waiter)} ${to + 45} ${middle(blocker)} ${to} ${middle(blocker)}`;
  return svg('path', { class: 'edge', d, 'marker-end': 'url(#arrow)' });
}

export function picture(waits) {
  const nodes = nodesOf(waits);
  const rows = place(nodes);
  const width = Math.max(...nodes.map(columnOf)) * COLUMN + WIDTH + 2 * MARGIN;
  return svg('svg', { width, height: (rows - 1) * ROW + HEIGHT + 2 * MARGIN },
    svg('marker', { id: 'arrow', viewBox: '0 0 8 8', refX: 7, refY: 4, markerWidth: 6, markerHeight: 6, orient: 'auto' },
      svg('path', { d: 'M0 0L8 4L0 8z' })),
    nodes.flatMap(node => node.blockers.map(blocker => arrow(node, blocker))),
    nodes.map(box));
}
