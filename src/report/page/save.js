// Saving a table as CSV, and a figure as SVG.
import {all, button, byId, element, exactNumeral} from './dom.js';

// The name of the file. A % that starts no escape stays as it is.
const fileName = location.pathname.split('/').pop().replace(/[+&]/g, encodeURIComponent);
export const pageName = new URLSearchParams(`name=${fileName}`)
  .get('name')
  .replace(/\.html?$/i, '');

function download(text, type, name) {
  const href = URL.createObjectURL(new Blob([text], {type}));
  element('a', {href, download: `${pageName || 'kacs'}-${name}`}).click();
}

// Text is always quoted. If a spreadsheet would take it for a formula, it gets an apostrophe, as in
// the tables that kacs writes and reads.
function csvCell(value) {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return exactNumeral(value);
  return `"${(/^\s*[=+\-@"]/.test(value) ? `'${value}` : value).replace(/"/g, '""')}"`;
}

// Excel takes the file for UTF-8 only by its first character.
export function saveTable(lines, name) {
  const text = lines.map(cells => `${cells.map(csvCell).join(',')}\r\n`).join('');
  download(`\ufeff${text}`, 'text/csv', `${name}.csv`);
}

// The figure as it is seen, less its hidden views and its links into the page.
function saveFigure(svg, name) {
  const copy = svg.cloneNode(true);
  all('use', copy).forEach(use => use.replaceWith(byId('cells').cloneNode(true)));
  all('[display=none], .cursor', copy).forEach(hidden => hidden.remove());
  all('a', copy).forEach(link => link.replaceWith(...link.childNodes));
  copy.removeAttribute('style');
  download(new XMLSerializer().serializeToString(copy), 'image/svg+xml', `${name}.svg`);
}

export function saveFigureButton(svg, name) {
  return button('Save as SVG', () => saveFigure(svg, name));
}
