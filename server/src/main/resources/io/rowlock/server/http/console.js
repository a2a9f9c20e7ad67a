// Asks the server for its overview every second, and shows it.
import { html, note, rest, show, table } from './dom.js';
import { chart, SPAN_MILLIS } from './chart.js';
import { nameOf, ownerOf, picture } from './waits.js';

const POLL_MILLIS = 1000, PATIENCE_MILLIS = 10_000;

const byId = id => document.getElementById(id);
const badge = (text, colour) => html('span', { class: `badge ${colour}` }, text);
const protocol = name => name && badge(name, {X: 'blue', classic: 'green', thin: 'violet'}[name]);
const code = text => text && html('code', {}, text);
const count = number => Math.round(number).toLocaleString('en');
const micros = value => value < 1000 ? `${count(value)} µs`
  : value < 1e6 ? `${+(value / 1e3).toFixed(1)} ms` : `${+(value / 1e6).toFixed(1)} s`;

function time(millis) {
  const s = Math.floor(millis / 1000), m = Math.floor(s / 60), h = Math.floor(m / 60);
  if (s < 1) return `${millis} ms`;
  if (m < 1) return `${s} s`;
  if (h < 1) return `${m} min ${s % 60} s`;
  return h < 24 ? `${h} h ${m % 60} min` : `${Math.floor(h / 24)} d ${h % 24} h`;
}

function size(bytes) {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${+(bytes / 1024 ** power).toFixed(1)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

/** The overview that is on the page, and the rates between those before it. */
let shown;
let samples = [];

function sample(overview) {
  if (shown?.run !== overview.run) {
    samples = [];
    return;
  }
  const seconds = (overview.uptimeMillis - shown.uptimeMillis) / 1000;
  const rate = field => (overview.counts[field] - shown.counts[field]) / seconds;
  samples = samples.filter(old => overview.uptimeMillis - old.time < SPAN_MILLIS);
  samples.push({ time: overview.uptimeMillis, requests: rate('requests'), commits: rate('commits'), ...overview.latency });
}

const stateOf = open => open.waiting ? badge('waiting', 'amber')
  : open.idleMillis === null ? badge('running', 'green') : badge(`idle ${time(open.idleMillis)}`, 'soft');

function cycleOf({ cycle, length }) {
  const next = i => i + 1 < cycle.length || length === cycle.length
    ? `#${cycle[(i + 1) % cycle.length].party.transaction}` : `${length - cycle.length} more`;
  return html('ol', { class: 'cycle' }, cycle.map(({ party, lock, statement }, i) => html('li', {},
    html('b', {}, html('bdi', {}, nameOf(party))), ' ', i === 0 && badge('rolled back', 'red'),
    html('span', { class: 'soft' }, ` (${ownerOf(party)})`),
    ' waited for ', html('bdi', {}, lock), ` behind ${next(i)}`, code(statement))));
}

function showLocking({ transactions, waits, deadlocks }) {
  show('waits', waits.rows.length ? picture(waits.rows) : note('Nobody is waiting.'), rest(waits));
  show('transactions', transactions.total === 0 ? note('None is open.') : table(transactions.rows, open => open.party.transaction, [
    ['Id', '', open => `#${open.party.transaction}`],
    ['Label', 'text', open => open.party.label],
    ['Connection', '', open => [protocol(open.party.protocol), ` ${open.party.connection}`]],
    ['User', '', open => open.party.user],
    ['Age', 'number', open => time(open.ageMillis)],
    ['State', '', stateOf],
    ['Locks', 'number', open => count(open.locks)],
    ['Statement', 'text', open => code(open.statement)],
    ['', 'number', open => open.mayEnd && html('button', { class: 'danger', 'aria-label': `End transaction ${open.party.transaction}` }, 'End')],
  ]), rest(transactions));
  show('deadlocks', deadlocks.length === 0 ? note('None since the start.')
    : table(deadlocks, deadlock => deadlock.cycle[0].party.transaction, [
      ['When', '', deadlock => new Date(deadlock.epochMillis).toLocaleString()],
      ['Cycle', 'text', cycleOf],
    ]));
}

function render({ user, uptimeMillis, connections, locking, tables, dataFileBytes }) {
  show('about', `${location.host} · up ${time(uptimeMillis)} · seen as ${user}`);
  show('throughput', chart(samples, [['requests', 'requests/s', 'blue'], ['commits', 'commits/s', 'green']], count));
  show('latency', chart(samples, [['medianMicros', 'median', 'green'], ['p99Micros', '99th percentile', 'amber']], micros));
  if (locking) {
    showLocking(locking);
  } else {
    ['waits', 'transactions', 'deadlocks'].forEach(id => show(id, note('Seeing this needs the PROCESS privilege.')));
  }
  show('connections', connections.total === 0 ? note('None is open.') : table(connections.rows, client => client.id, [
    ['Id', '', client => [protocol(client.protocol), ` ${client.id}`]],
    ['User', '', client => client.user === null ? 'not logged in' : `${client.user}@${client.host}`],
    ['Age', 'number', client => time(client.ageMillis)],
    ['Program and statement', 'text', client => [html('div', {}, client.program), code(client.statement)]],
  ]), rest(connections));
  show('file', `data file: ${size(dataFileBytes)}, without what is only in the log`);
  show('tables', tables.total === 0 ? note('There are none to show.') : table(tables.rows, each => each.name, [
    ['Name', 'text', each => each.name],
    ['Rows', 'number', each => count(each.rows)],
    ['Estimated size', 'number', each => each.bytes === null ? '' : size(each.bytes)],
  ]), rest(tables));
}

/** Fails with the server's own words. The page's URL may hold a password, which fetch refuses. */
async function ask(path, options) {
  const url = new URL(path, location.origin + location.pathname);
  const response = await fetch(url, { ...options, signal: AbortSignal.timeout(PATIENCE_MILLIS) })
    .catch(() => { throw new Error('The server does not answer'); });
  if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
  return response;
}

function setStatus(text, live) {
  show('status', text);
  byId('status').className = `badge ${live ? 'green' : 'red'}`;
  document.querySelector('main').classList.toggle('stale', !live);
}

async function poll() {
  try {
    if (!document.hidden || !shown) {
      const overview = await (await ask('api/overview')).json();
      sample(overview);
      shown = overview;
      render(overview);
      setStatus('Live', true);
    }
  } catch (failure) {
    setStatus(failure.message, false);
    // Trying a refused password every second would lock the address out.
    if (failure.status === 401) return;
  }
  setTimeout(poll, POLL_MILLIS);
}

/** The question names one transaction of one run, whatever the table shows by the time of the answer. */
function confirmEnd(party, run) {
  show('question', `End transaction #${party.transaction}?`);
  show('subject', party.label && [html('b', {}, html('bdi', {}, party.label)), ', '], ownerOf(party));
  byId('end').onclick = async () => {
    byId('confirm').close();
    const path = `api/connections/${party.connection}/transactions/${party.transaction}/end`;
    show('outcome', await ask(path, { method: 'POST', headers: { 'Rowlock-Run': run } })
      .then(response => response.text(), failure => failure.message));
  };
  byId('confirm').showModal();
}

byId('keep').onclick = () => byId('confirm').close();
byId('transactions').onclick = ({ target }) => {
  const key = target.closest('button')?.closest('tr').dataset.key;
  const open = shown?.locking?.transactions.rows.find(each => `${each.party.transaction}` === key);
  if (open) confirmEnd(open.party, shown.run);
};
poll();
