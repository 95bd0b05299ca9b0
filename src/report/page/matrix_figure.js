// Some genomes, with their part of the tree beside the value of each pair.
import {valueText} from './columns.js';
import {data, pairOf, samples} from './data.js';
import {capitalised, shape} from './dom.js';
import {
  Paints,
  boxPath,
  figureOf,
  label,
  markedName,
  nameLabel,
  swatch,
  widest,
} from './drawing.js';
import {colouring, state, thresholdText} from './state.js';
import {drawSubtree} from './subtree.js';

const ROW_HEIGHT = 21;
const TREE_WIDTH = 190;
const NAMES_LEFT = TREE_WIDTH + 32; // a support may reach past the tree
const SCALE_BAR_HEIGHT = 30;

// The first that fits a pair decides its cell.
const CELL_KINDS = [
  {
    fits: pair => !pair,
    paint: '#fff',
    text: () => '\u00b7',
    key: () => '\u00b7 too far apart to be kept in this page',
  },
  {
    fits: pair => pair.value === null,
    paint: '#fff',
    text: () => 'NA',
    key: () => 'NA: not measured',
  },
  {
    fits: pair => pair.isFar,
    paint: '#f3decc',
    key: () => `${capitalised(data.treeUnit)}, between species`,
  },
  {
    fits: pair => pair.isUnsure,
    paint: '#e4e6ea',
    key: () => `\u2265 at least so many ${data.unit}: a sample is partial or mixed`,
  },
  {
    fits: pair => state.clustering && pair.value <= state.clustering.threshold,
    paint: '#ffb870',
    key: () => `Within ${thresholdText()}`,
  },
  {
    fits: () => true,
    paint: '#dcecf5',
    key: () => (state.clustering ? `More than ${thresholdText()}` : capitalised(data.unit)),
  },
];

function cellsOf(rows) {
  return rows.flatMap((row, y) =>
    rows.flatMap((other, x) => {
      if (row === other) return [];
      const pair = pairOf(row, other);
      const kind = CELL_KINDS.find(({fits}) => fits(pair));
      return [{x, y, kind, text: (kind.text || valueText)(pair)}];
    }),
  );
}

function drawCells(cells, {left, top, cellWidth}) {
  const boxOf = ({x, y}) =>
    boxPath(left + x * cellWidth, top + y * ROW_HEIGHT, cellWidth - 1, ROW_HEIGHT - 1);
  return shape(
    'g',
    {class: 'matrix', 'text-anchor': 'middle'},
    CELL_KINDS.map(kind =>
      shape('path', {
        fill: kind.paint,
        d: cells
          .filter(cell => cell.kind === kind)
          .map(boxOf)
          .join(''),
      }),
    ),
    cells.map(({x, y, text}) =>
      label(left + (x + 0.5) * cellWidth, top + (y + 0.5) * ROW_HEIGHT, text),
    ),
  );
}

// The chosen column of the metadata. Returns its width too.
function drawGroups(rows, left, yOf) {
  const column = colouring();
  if (!column) return {width: 0};
  const paints = new Paints('matrix');
  return {
    width: 28 + widest([column.heading, ...rows.map(row => column.values[row])]),
    parts: shape(
      'g',
      {},
      paints.definitions,
      label(left, yOf(-1), column.heading, {'font-weight': 'bold'}),
      rows.flatMap((row, n) =>
        column.values[row]
          ? [
            swatch(left, yOf(n), paints.of(column.groups[row])),
            label(left + 19, yOf(n), column.values[row]),
          ]
          : [],
      ),
    ),
  };
}

// For ascending rows. `chosen` is one of them to be set off, or undefined.
export function matrixFigure(title, rows, chosen) {
  const cells = cellsOf(rows);
  const names = rows.map(row => samples[row].name);
  const top = Math.ceil(Math.max(widest(names) + 6, ROW_HEIGHT));
  const yOf = n => top + (n + 0.5) * ROW_HEIGHT;
  const weightOf = row => ({'font-weight': row === chosen ? 'bold' : undefined});
  const groupsLeft = NAMES_LEFT + widest(rows.map(markedName)) + 10;
  const groups = drawGroups(rows, groupsLeft, yOf);
  const left = Math.ceil(groupsLeft + groups.width);
  const cellWidth = Math.ceil(Math.max(widest([...new Set(cells.map(cell => cell.text))]) + 6, 28));
  const width = left + cellWidth * rows.length;
  const key = CELL_KINDS.filter(kind => cells.some(cell => cell.kind === kind))
    .reverse()
    .map(kind => (kind.text ? kind.key() : [kind.paint, kind.key()]));
  const tree = drawSubtree(rows, {
    top,
    rowHeight: ROW_HEIGHT,
    width: TREE_WIDTH,
    right: NAMES_LEFT - 4,
  });
  if (tree.querySelector('.break').getAttribute('d')) {
    key.push(`A branch with a break is shortened, and has its length in ${data.treeUnit}`);
  }
  if (data.counts && samples[0].status) {
    key.push(
      'The branches rest on the sites that all genomes share, and need not add up to the cells',
    );
  }
  return figureOf(
    [title, ...key],
    {width, height: top + ROW_HEIGHT * rows.length + SCALE_BAR_HEIGHT},
    [
      rows.includes(chosen) &&
        shape('rect', {
          y: yOf(rows.indexOf(chosen) - 0.5),
          width,
          height: ROW_HEIGHT - 1,
          fill: '#ffe27a',
        }),
      tree,
      shape(
        'g',
        {class: 'rows'},
        rows.map((row, n) => nameLabel(NAMES_LEFT, yOf(n), row, weightOf(row))),
      ),
      groups.parts,
      shape(
        'g',
        {transform: 'rotate(-90)'},
        rows.map((row, n) => label(4 - top, left + (n + 0.5) * cellWidth, names[n], weightOf(row))),
      ),
      drawCells(cells, {left, top, cellWidth}),
    ],
  );
}

// The same values as lines for a file. Its first cell names the unit, so a pair of two species is
// NA.
export function matrixLines(rows) {
  const valueOf = (row, other) => {
    const pair = row === other ? {value: 0} : pairOf(row, other);
    if (!pair) return null;
    if (pair.isFar || pair.value === null) return 'NA';
    return pair.isUnsure ? `\u2265${pair.value}` : pair.value;
  };
  return [
    [data.unit, ...rows.map(row => samples[row].name)],
    ...rows.map(row => [samples[row].name, ...rows.map(other => valueOf(row, other))]),
  ];
}
