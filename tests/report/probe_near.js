// The views of a chosen genome and of a chosen cluster, against the table of pairs.
import {
  check,
  checkSame,
  expectedPair,
  parseCsv,
  savedBy,
  savedTable,
  shows,
  unguarded,
} from './expected.js';
import {checkNoOverlap, checkSaved} from './probe_figure.js';
import {all, boxOf, buttonOf, byId, choosing, find, seen, textsOf} from './reader.js';

function checkMatrix() {
  const svg = byId('near').querySelector('.matrix').closest('svg');
  const rows = all('.rows text', svg).map(text => text.firstChild.textContent);
  const cells = all('.matrix text', svg);
  const values = rows.flatMap(x => rows.filter(y => y !== x).map(y => expectedPair(x, y).value));
  check(
    cells.length === values.length &&
      values.every((value, n) => value === null || shows(cells[n].textContent, value)),
    'the matrix has the value of each pair',
  );
  check(boxOf(cells[0]).height >= 9, 'they are large enough to read');
  check(
    svg.querySelector('.subtree path').getAttribute('d').match(/M/g).length === rows.length,
    'the tree has a leaf for each row',
  );
  const [[, ...saved], ...lines] = parseCsv(
    savedBy(buttonOf('Save the matrix as CSV', byId('near'))),
  );
  const value = expectedPair(unguarded(saved[0]), unguarded(saved[1])).value;
  check(value === null ? lines[0][2] === 'NA' : shows(lines[0][2], value), 'the saved matrix');
  return rows;
}

function checkFigures() {
  const buttons = seen('#near button').filter(button => button.textContent === 'Save as SVG');
  all('#near svg').forEach((svg, n) => checkSaved(svg, buttons[n]));
  checkNoOverlap(all('#near svg').pop(), 'in the matrix');
  const {top} = boxOf(byId('near'));
  check(top > -2 && top < window.innerHeight / 2, 'the choice is brought into view');
  check(document.documentElement.scrollWidth <= window.innerWidth, 'it fits the window');
}

export async function checkGenome(name, names, areSound) {
  await find(name.toUpperCase());
  check(
    byId('near').firstElementChild.textContent === `What is near ${name}?`,
    'Find chooses the genome',
  );
  const values = names
    .filter(other => other !== name)
    .map(other => expectedPair(name, other).value)
    .filter(value => value !== null)
    .sort((a, b) => a - b);
  if (values.length === 0) return;
  const neighbours = savedTable('near');
  const unit = Object.keys(neighbours[0])[2];
  const ties = values.filter(value => value === values[0]).length - 1;
  check(
    !areSound || neighbours.every((row, n) => n >= values.length || shows(row[unit], values[n])),
    'the neighbours are the nearest, in order',
  );
  check(
    !areSound || byId('choice').textContent.includes(ties ? ` and ${ties} more, at` : ', at'),
    'ties are told',
  );
  check(checkMatrix().includes(name), 'the genome is in its matrix');
  checkFigures();
}

// Prim's, where no sample is in doubt.
function spanningLength([first, ...rest]) {
  const waiting = rest.map(name => ({name, distance: expectedPair(first, name).value}));
  let length = 0;
  while (waiting.length > 0) {
    const next = waiting.sort((a, b) => b.distance - a.distance).pop();
    length += next.distance;
    waiting.forEach(w => {
      w.distance = Math.min(w.distance, expectedPair(next.name, w.name).value);
    });
  }
  return length;
}

export async function checkCluster(areSound) {
  const link = document.querySelector('#clusters td a');
  link.focus();
  await choosing(() => link.click());
  check(
    document.activeElement.textContent === `What is in cluster ${link.textContent}?`,
    'a link chooses the cluster, and takes the keyboard there',
  );
  const members = savedTable('near').map(row => unguarded(row.Genome));
  const circles = all('#near .node');
  const edges = textsOf(all('#near .edge text'));
  checkSame(
    circles.flatMap(node => node.firstChild.textContent.split('\n')).length,
    members.length,
    'the genomes of the network',
  );
  check(edges.length === circles.length - 1, 'the network is a tree');
  check(
    !areSound || shows(`${edges.reduce((sum, text) => sum + +text, 0)}`, spanningLength(members)),
    'and the shortest one',
  );
  check(
    checkMatrix().every(name => members.includes(name)),
    'the matrix has members',
  );
  checkFigures();
  const reveal = buttonOf('Show in the whole tree', byId('near'));
  reveal.focus();
  const place = window.scrollY;
  await choosing(() => reveal.click());
  const mark = boxOf(all('.found path').pop());
  check(mark.bottom > 0 && mark.top < window.innerHeight, 'the whole tree shows it');
  await choosing(() => history.back());
  check(document.activeElement === reveal && Math.abs(window.scrollY - place) < 2, 'Back returns');
}
