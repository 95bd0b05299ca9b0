// Appended to a report, it acts as a reader would, and leaves its verdict in the title. check.sh
// has put the run's other results into the page.
const byId = id => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const boxOf = element => element.getBoundingClientRect();
const seen = (selector, within) => all(selector, within).filter(e => !e.closest('[display=none]'));
const textsOf = elements => elements.map(element => element.textContent);
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

function check(condition, what) {
  if (!condition) throw new Error(what);
}

function expectedTable(name) {
  const lines = byId(`expected-${name}`).textContent.split('\n');
  const [header, ...rows] = lines.map(line => line.split('\t'));
  return rows.map(row => Object.fromEntries(header.map((heading, n) => [heading, row[n]])));
}

function setControl(id, property, value) {
  byId(id)[property] = value;
  byId(id).dispatchEvent(new Event('input', {bubbles: true}));
}

const figure = all('figure svg').pop();
const labels = all('.names text');
const names = textsOf(labels);
const rows = all('#genomes tbody tr');
const column = n => rows.map(row => [...row.cells].slice(n)[0].textContent);
const pairs = new Map(expectedTable('pairs').map(pair => [`${pair.x}\n${pair.y}`, pair]));

function checkTip(lines, pair, isSwapped) {
  const [first, second] = isSwapped ? ['y', 'x'] : ['x', 'y'];
  const percent = side => Math.floor(100 * pair[`covered_${side}`]);
  const number = pattern => +(lines.match(pattern) || ['', 'none'])[1].replace(/,/g, '');
  check(!pair.covered_x || lines.includes(`${percent(first)}% of the first, ${percent(second)}%`),
    'the tip has the shares covered');
  if (pair.measured === '0') {
    check(/^not measured\n[^\n]*$/.test(lines), 'a pair that is not measured has no value');
    return;
  }
  check(!pair.differences || number(/([\d,]+) SNP/) === +pair.differences, 'the tip counts SNPs');
  check(!pair.distance.includes('.') ||
    Math.abs(number(/distance ([\d.]+)$/m) - pair.distance) <= 1e-3 * pair.distance,
  'the tip has the distance, without an exponent');
}

function checkHover(map) {
  const box = boxOf(map);
  const step = Math.ceil(names.length / 13);
  for (let x = 0; x < names.length; x += step) {
    for (let y = names.length - 1; y >= 0; y -= step) {
      if (x === y) continue;
      map.dispatchEvent(new PointerEvent('pointermove', {
        clientX: box.left + (y + 0.5) * box.width / names.length,
        clientY: box.top + (x + 0.5) * box.height / names.length,
      }));
      const [first, second, ...rest] = byId('tip').textContent.split('\n');
      check(!byId('tip').hidden && same([first, second], [names[x], names[y]]), 'names in the tip');
      const pair = pairs.get(`${first}\n${second}`);
      checkTip(rest.join('\n'), pair || pairs.get(`${second}\n${first}`), !pair);
    }
  }
  map.dispatchEvent(new PointerEvent('pointerleave'));
  check(byId('tip').hidden, 'the tip goes away');
}

// A box of text is taller than its letters.
function checkNoOverlap(what) {
  const boxes = seen('text', figure).map(boxOf).sort((a, b) => a.top - b.top);
  boxes.forEach((a, n) => {
    for (let m = n + 1; m < boxes.length && boxes[m].top < a.bottom - 2; m++) {
      check(boxes[m].left >= a.right - 1 || a.left >= boxes[m].right - 1, `text overlaps ${what}`);
    }
  });
  const frame = boxOf(figure);
  check(boxes.every(box => box.left >= frame.left && box.right <= frame.right), 'text is cut off');
}

// How far each leaf lies from the root; the guides to the names begin there.
function leafDepths() {
  const [guides] = seen('[data-view=shape] > path:first-child', figure);
  return guides.getAttribute('d').match(/M[\d.]+/g).map(move => +move.slice(1));
}

function checkShapes() {
  const depths = leafDepths().sort((a, b) => a - b);
  check(depths[depths.length - 1] - depths[1] > 30, 'the tree has not collapsed');
  check(seen('.scale text', figure).length === 1, 'a phylogram has a scale');
  setControl('cladogram', 'checked', true);
  check(new Set(leafDepths()).size === 1 && !seen('.scale').length, 'a cladogram has no lengths');
  checkNoOverlap('in the cladogram');
  setControl('cladogram', 'checked', false);
}

function checkSupports() {
  const supports = textsOf(seen('.supports text'));
  setControl('support', 'value', 70);
  check(supports.length > 0 && same(textsOf(seen('.supports text')), supports.filter(s => s >= 70)),
    'just the low supports are hidden');
  setControl('support', 'value', 0);
}

function checkScales() {
  const colours = () => all('#cells path').map(band => band.getAttribute('stroke'));
  const linear = colours();
  check(linear[0] !== linear[1], 'the least distance has a colour of its own');
  setControl('log', 'checked', true);
  check(!same(colours(), linear) && seen('.key text')[0].textContent.includes('log scale'),
    'the log scale recolours the cells');
  setControl('log', 'checked', false);
  check(same(colours(), linear), 'the linear scale comes back');
}

function checkColumns() {
  [...byId('column').options].forEach((option, n) => {
    setControl('column', 'selectedIndex', n);
    const values = column(1 + n).filter(value => value);
    const [heading, ...entries] = textsOf(seen('.legend text', figure));
    check(heading === option.textContent, 'the legend has the heading');
    check(entries.length === Math.min(new Set(values).size, 33), 'the legend has each group');
    check(same(textsOf(seen('.groups text', figure)), values), 'each row has its value');
    checkNoOverlap(`under ${heading}`);
  });
}

function checkSearch() {
  const row = names.length - 2;
  setControl('search', 'value', names[row].toUpperCase());
  const marks = all('.found rect', figure);
  check(marks.length === 1 && rows.filter(r => !r.hidden).length === 1 && !rows[row].hidden,
    'the search finds one genome');
  byId('search').dispatchEvent(new KeyboardEvent('keydown', {key: 'Enter'}));
  const [mark, label] = [marks[0], labels[row]].map(boxOf);
  check(mark.top <= label.top + 1 && mark.bottom >= label.bottom - 1, 'its row is marked');
  check(label.top > 0 && label.bottom < window.innerHeight, 'Enter brings it into view');
  setControl('search', 'value', '');
  check(!document.querySelector('.found rect') && rows.every(r => !r.hidden), 'the search ends');
}

function checkClusters() {
  const numbers = new Map(expectedTable('clusters').map(row => [row.genome, row.cluster]));
  const firstMembers = keys => keys.map((key, row) => (key ? keys.indexOf(key) : row));
  const expected = firstMembers(names.map(name => numbers.get(name)));
  setControl('threshold', 'value', byId('expected-threshold').textContent);
  check(same(firstMembers(column(-1)), expected), 'the clusters are those of kacs cluster');
  check(figure.querySelector('.clusters text'), 'they are marked in the figure');
  setControl('slider', 'value', byId('slider').value);
  check(same(firstMembers(column(-1)), expected), 'the slider stands at the same clusters');
  setControl('slider', 'value', -1);
  check(!document.querySelector('.clusters *') && !byId('threshold').value, 'the clusters go away');
}

function checkSvg(text) {
  const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
  check(!svg.querySelector('parsererror') && svg.querySelector('#cells path'), 'the SVG is whole');
  check(svg.documentElement.namespaceURI === figure.namespaceURI, 'it has its namespace');
  check(!svg.querySelector('[display], img'), 'it hides nothing, and has no stray element');
  return svg;
}

function savedBy(button) {
  let text = '';
  let name = '';
  window.Blob = class extends Blob {
    constructor(parts, options) {
      super(parts, options);
      [text] = parts;
    }
  };
  HTMLAnchorElement.prototype.click = function () { name = this.download; };
  button.click();
  check(name.endsWith('.svg'), 'the button saves a file');
  return text;
}

function probe() {
  check(!document.querySelector('b, img') && document.scripts.length === 3, 'text stays text');
  check(same(column(0), names), 'the table is in tree order');
  check(labels.every(label => boxOf(label).height >= 9), 'the names are large enough to read');
  check(document.documentElement.scrollWidth <= window.innerWidth, 'the page fits the window');
  check(performance.getEntriesByType('resource').length === 0, 'the page loads nothing');
  const written = checkSvg(byId('expected-figure').textContent);
  check(same(textsOf(all('text', written)), textsOf(seen('text', figure))), '--figure is the same');
  all('.map').forEach(checkHover);
  checkShapes();
  checkSupports();
  checkScales();
  checkColumns();
  checkSearch();
  checkClusters();
  all('figure button').map(savedBy).forEach(checkSvg);

  const figures = all('figure').length;
  const breaks = Math.max(seen('.break', figure).length - 1, 0); // one is in the key
  const missing = [...pairs.values()].filter(pair => pair.measured === '0').length;
  check(missing > 0 === (seen('.unmeasured').length > 0), 'an unmeasured branch is dashed');
  return `${names.length} names, ${figures} figure${figures > 1 ? 's' : ''}, ${breaks} breaks, ` +
    `${missing} pairs not measured`;
}

try {
  document.title = probe();
} catch (failure) {
  document.title = `FAILED: ${failure.message}`;
}
