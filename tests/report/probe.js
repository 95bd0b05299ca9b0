// Appended to a report, it acts as a reader would. `expected` has the lines of the run's tsv.
function check(condition, what) {
  if (!condition) throw new Error(what);
}

function checkHover(map, labels) {
  const distance = new Map();
  for (const [x, y, value] of expected.split('\n').map(line => line.split('\t'))) {
    distance.set(`${x}\n${y}`, Number(value)).set(`${y}\n${x}`, Number(value));
  }
  const box = map.getBoundingClientRect();
  for (const [row, column] of [[0, 1], [labels.length - 1, 0], [2, labels.length - 2]]) {
    map.dispatchEvent(new PointerEvent('pointermove', {
      clientX: box.left + (column + 0.5) * box.width / labels.length,
      clientY: box.top + (row + 0.5) * box.height / labels.length,
    }));
    const tip = document.getElementById('tip');
    const [x, y, value] = tip.textContent.split('\n');
    check(!tip.hidden && x === labels[row].textContent && y === labels[column].textContent, 'the tip names the pair');
    check(Math.abs(value - distance.get(`${x}\n${y}`)) <= 1e-5 * value, 'the tip has its distance');
  }
  map.dispatchEvent(new PointerEvent('pointerleave'));
  check(document.getElementById('tip').hidden, 'the tip goes away');
}

function checkLabels(labels, map) {
  const boxes = labels.map(label => label.getBoundingClientRect());
  check(boxes.every(box => box.height >= 9), 'the names are large enough to read');
  check(boxes.every(box => box.right <= map.getBoundingClientRect().left), 'the names end before the heat map');
  check(boxes.slice(1).every((box, n) => box.top >= boxes[n].bottom - 1), 'the names do not overlap');
}

function savedFigure(button) {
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
  return new DOMParser().parseFromString(text, 'image/svg+xml');
}

function probe() {
  const labels = [...document.querySelectorAll('.names text')];
  const maps = [...document.querySelectorAll('.map')];
  const cells = [...document.querySelectorAll('td:first-child')];
  check(labels.some(label => label.textContent === '<b>&"'), 'markup in a name stays text');
  check(!document.querySelector('b, img') && document.scripts.length === 2, 'no name became an element');
  check(cells.every((cell, n) => cell.textContent === labels[n].textContent), 'the table is in tree order');
  check(document.querySelector('.supports text') && document.querySelector('.scale text'), 'supports and a scale');
  check(document.documentElement.scrollWidth <= window.innerWidth, 'the page fits the window');
  check(performance.getEntriesByType('resource').length === 0, 'the page loads nothing');
  checkLabels(labels, maps.at(-1));
  maps.forEach(map => checkHover(map, labels));
  for (const button of document.querySelectorAll('button')) {
    const svg = savedFigure(button);
    check(!svg.querySelector('parsererror') && svg.querySelector('#cells path'), 'the saved SVG is whole');
    check(svg.documentElement.namespaceURI.endsWith('/svg'), 'it has its namespace');
  }
  return `${labels.length} names in ${maps.length} figures`;
}

try {
  document.title = probe();
} catch (failure) {
  document.title = `FAILED: ${failure.message}`;
}
