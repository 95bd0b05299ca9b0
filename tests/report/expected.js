// The other results of a run, which check.sh has put into its report, and the files that a page
// saves.
import {buttonOf, byId} from './reader.js';

export function check(condition, what) {
  if (!condition) throw new Error(what);
}

export function checkSame(found, expected, what) {
  const [a, b] = [found, expected].map(value => JSON.stringify(value));
  check(a === b, `${what}: ${a} is not ${b}`.slice(0, 400));
}

function recordsOf([header, ...rows]) {
  return rows.map(row => Object.fromEntries(header.map((heading, n) => [heading, row[n]])));
}

export const expectedText = name => (byId(`expected-${name}`) || {textContent: ''}).textContent;

// As in the saved tables, a name that starts like a formula has an apostrophe.
export function expectedTable(name) {
  return recordsOf(
    expectedText(name)
      .split('\n')
      .map(line => line.split('\t')),
  );
}

export const unguarded = name => name.replace(/^'(?=[=+\-@"])/, '');

const pairs = new Map();
for (const pair of expectedTable('pairs')) {
  const [x, y] = [pair.x, pair.y].map(unguarded);
  pairs.set(`${x}\n${y}`, pair);
  pairs.set(`${y}\n${x}`, {...pair, covered_x: pair.covered_y, covered_y: pair.covered_x});
}

// A row of the table of pairs, with its `value` in the unit of the clusters, or null.
export function expectedPair(first, second) {
  const pair = pairs.get(`${first}\n${second}`);
  return {...pair, value: pair.distance === 'NA' ? null : +pair.distance};
}

// Whether a number with three digits shows this value.
export const shows = (text, value) =>
  Math.abs(text.replace(/[,\u2265]/g, '') - value) <= 0.005 * value;

export function savedBy(button) {
  let [text, name] = ['', ''];
  window.Blob = class extends Blob {
    constructor(parts, options) {
      super(parts, options);
      [text] = parts;
    }
  };
  const {click} = HTMLAnchorElement.prototype;
  HTMLAnchorElement.prototype.click = function () {
    name = this.download;
  };
  button.click();
  HTMLAnchorElement.prototype.click = click;
  check(/^report-.*\.(svg|csv)$/.test(name), `the button saves a file, and not '${name}'`);
  return text;
}

export function parseCsv(text) {
  check(text.startsWith('\ufeff') && text.endsWith('\r\n'), 'the CSV is as spreadsheets want it');
  return text
    .slice(1, -2)
    .split('\r\n')
    .map(line =>
      `${line},`.match(/("([^"]|"")*"|[-\d.]*),/gy).map(field => {
        const cell = field.slice(0, -1).replace(/^"|"$/g, '').replace(/""/g, '"');
        check(!/^\s*[=+\-@]/.test(cell), `a spreadsheet would run ${cell}`);
        return cell;
      }),
    );
}

export function savedTable(section) {
  const button = buttonOf('Save as CSV', byId(section));
  return button ? recordsOf(parseCsv(savedBy(button))) : [];
}

export function parseSvg(text) {
  const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
  check(!svg.querySelector('parsererror'), 'the SVG is whole');
  check(
    svg.documentElement.namespaceURI === document.querySelector('svg').namespaceURI,
    'it has its namespace',
  );
  check(
    !svg.querySelector('[display], img, use, a'),
    'it hides nothing, and needs nothing of the page',
  );
  check(!/NaN|undefined|Infinity/.test(text), 'its numbers are finite');
  return svg;
}
