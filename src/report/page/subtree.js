// The part of the tree that joins some genomes.
import {data, samples} from './data.js';
import {counted, numeral, shape} from './dom.js';
import {INK, label} from './drawing.js';

// A branch is shortened if it is so many times as long as three quarters of the others.
const DWARFING = 6;
const LEAST_LENGTH = 1e-9; // a shorter branch is 0 but for rounding

// The nodes in preorder, each with its `parent`, and the `first` and the `count` of the rows below
// it. A path that passes no fork becomes one branch. Its length is NaN if a part is not measured.
function prune(rows) {
  // For each row, how many of `rows` come before it.
  const ranks = new Array(samples.length + 1).fill(0);
  rows.forEach((row, n) => ranks.fill(n + 1, row + 1));
  const nodes = [];
  let node = null;
  for (const [firstRow, leaves, measured, support] of data.nodes) {
    const first = ranks[firstRow];
    const count = ranks[firstRow + leaves] - first;
    const length = measured === null ? NaN : measured;
    if (count === 0) continue;
    while (node && first >= node.first + node.count) node = node.parent;
    if (node && node.count === count) {
      node.length += length;
    } else {
      node = {parent: node, first, count, length, children: []};
      if (node.parent) node.parent.children.push(node);
      nodes.push(node);
    }
    node.support = count === leaves ? support : null;
  }
  nodes[0].length = 0;
  return nodes;
}

// Sets each node's depth as it is drawn, and its place among the rows. Returns the greatest depth.
function place(nodes) {
  const lengths = nodes
    .map(node => node.length)
    .filter(length => length > LEAST_LENGTH)
    .sort((a, b) => a - b);
  const limit = DWARFING * lengths[Math.ceil(0.75 * (lengths.length - 1))];
  const longest = lengths.filter(length => length <= limit).pop() || 1;
  for (const node of nodes) {
    node.isToScale = node.length <= longest;
    node.depth =
      (node.parent ? node.parent.depth : 0) + (node.isToScale ? node.length : 2 * longest);
    node.row = node.first + (node.count === 1 ? 0.5 : node.children[0].count);
  }
  return lengths.length > 0 || nodes.some(node => !node.isToScale)
    ? Math.max(...nodes.map(node => node.depth))
    : 0;
}

function scaleBar(depth, width, y) {
  const power = 10 ** Math.floor(Math.log10(depth / 2));
  const round = [5, 2, 1].map(digit => digit * power).find(length => length <= depth / 2) || power;
  const length = data.treeUnit === 'SNPs' && depth >= 1 ? Math.max(round, 1) : round;
  return [
    shape('path', {d: `M0 ${y}v5h${(width * length) / depth}v-5`, fill: 'none', stroke: INK}),
    label(
      0,
      y + 16,
      counted(length, data.treeUnit) +
        (data.nested ? ' (SNPs per site among the strains of a species)' : ''),
    ),
  ];
}

// For ascending rows. `right` is where their names begin. The scale bar lies under the last row.
export function drawSubtree(rows, {top, rowHeight, width, right}) {
  const nodes = prune(rows);
  const depth = place(nodes);
  const xOf = node => (width * node.depth) / (depth || 1);
  const yOf = node => top + rowHeight * node.row;
  const path = (some, dOf, attributes) =>
    shape('path', {d: some.map(dOf).join(''), fill: 'none', stroke: INK, ...attributes});
  const elbow = node => `M${xOf(node.parent)} ${yOf(node.parent)}V${yOf(node)}H${xOf(node)}`;
  const branches = nodes.slice(1);
  const shortened = branches.filter(node => !node.isToScale && !isNaN(node.length));
  const middleOf = node => (xOf(node.parent) + xOf(node)) / 2;
  const small = {'font-size': 9};
  return shape(
    'g',
    {class: 'subtree'},
    path(
      nodes.filter(node => node.count === 1),
      node => `M${xOf(node)} ${yOf(node)}H${right}`,
      {stroke: '#e2e5ea'},
    ),
    path(
      branches.filter(node => !isNaN(node.length)),
      elbow,
    ),
    path(
      branches.filter(node => isNaN(node.length)),
      elbow,
      {'stroke-dasharray': '3 3'},
    ),
    path(shortened, node => `M${middleOf(node) - 3.5} ${yOf(node) + 3.5}l3 -7h4l-3 7z`, {
      fill: '#fff',
      stroke: 'none',
    }),
    path(shortened, node => `M${middleOf(node) - 3.5} ${yOf(node) + 3.5}l3 -7m4 0l-3 7`, {
      class: 'break',
    }),
    branches
      .filter(node => !node.isToScale)
      .map(node =>
        label(
          middleOf(node),
          yOf(node) - 9,
          isNaN(node.length) ? 'not measured' : numeral(node.length),
          {...small, 'text-anchor': 'middle'},
        ),
      ),
    branches
      .filter(node => node.support !== null)
      .map(node =>
        label(xOf(node) + 3, yOf(node) - 1, `${node.support}%`, {...small, fill: '#a33a12'}),
      ),
    depth > 0 && scaleBar(depth, width, top + rowHeight * rows.length + 6),
  );
}
