// Builds the page's nodes. A string always becomes a text node, so clients' text stays text.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter(child => child !== null && child !== false));
  return element;
}

export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const note = text => html('p', { class: 'soft' }, text);

/** Says so if the server has listed only the first of its rows. */
export const rest = ({ rows, total }) => total > rows.length && note(`And ${(total - rows.length).toLocaleString('en')} more.`);

/** Each column is [heading, class, cell of a row]. */
export function table(rows, keyOf, columns) {
  return html('table', {},
    html('thead', {}, html('tr', {}, columns.map(([heading, kind]) => html('th', { class: kind }, heading)))),
    html('tbody', {}, rows.map(row =>
      html('tr', { 'data-key': keyOf(row) }, columns.map(([, kind, cell]) => html('td', { class: kind }, cell(row)))))));
}

/** Replaces an element's content, but keeps the nodes that stay, and so the focus and the selection. */
export function show(id, ...children) {
  update(document.getElementById(id), html('div', {}, ...children));
}

function update(parent, wanted) {
  const keyOf = node => node.dataset?.key;
  const fresh = [...wanted.childNodes];
  const keys = new Set(fresh.map(keyOf));
  [...parent.childNodes].filter(node => keyOf(node) && !keys.has(keyOf(node))).forEach(node => node.remove());
  fresh.forEach((node, i) => {
    const old = parent.childNodes[i];
    if (!old || keyOf(old) !== keyOf(node)) {
      parent.insertBefore(node, old ?? null);
    } else if (!old.cloneNode().isEqualNode(node.cloneNode())) {
      old.replaceWith(node);
    } else {
      update(old, node);
    }
  });
  while (parent.childNodes.length > fresh.length) parent.lastChild.remove();
}
