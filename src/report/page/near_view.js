// What is near this genome, or in this cluster?
import {hasPrevious} from './clustering.js';
import {changeText} from './clusters_view.js';
import {
  clusterColumn,
  distanceColumns,
  genomeColumn,
  groupColumns,
  metadataColumns,
  reasonColumn,
  statusColumn,
  statusOf,
  thresholdColumn,
} from './columns.js';
import {data, metadata, neighboursOf, pairOf, samples} from './data.js';
import {button, byId, counted, element, numeral} from './dom.js';
import {matrixFigure, matrixLines} from './matrix_figure.js';
import {networkFigure} from './network.js';
import {saveFigureButton, saveTable} from './save.js';
import {
  choose,
  chosenCluster,
  clusterAddress,
  clusterLink,
  genomeAddress,
  genomeLink,
  onChange,
  state,
  thresholdText,
} from './state.js';
import {Pager, Table} from './table.js';

const MOST_SAVED_ROWS = 1000; // of a matrix, for which a page can hold every pair
const MOST_KEPT_VIEWS = 20;

const byRow = (a, b) => a - b;

function framed(svg, name, ...controls) {
  return [
    element('div', {class: 'toolbar'}, saveFigureButton(svg, name), controls),
    element('figure', {tabindex: 0}, svg),
  ];
}

function saveMatrixButton(rows, name) {
  return (
    rows.length <= MOST_SAVED_ROWS &&
    button('Save the matrix as CSV', () => saveTable(matrixLines(rows), name))
  );
}

function listing(plural, name, items, columns) {
  const table = new Table(plural, () => name);
  table.show(items, [...columns, ...metadataColumns, thresholdColumn]);
  return table.element;
}

const revealButton = address =>
  button('Show in the whole tree', () => choose(`${address}-in-tree`));

// ---- A genome ----

function genomeFacts(sample) {
  const cluster = state.clustering && state.clustering.clusterOf[sample.row];
  const values = metadata
    .filter(column => column.values[sample.row])
    .map(column => `${column.heading}: ${column.values[sample.row]}`);
  return element(
    'p',
    {},
    (sample.status || sample.doubt) && [
      'Status: ',
      statusOf(sample),
      sample.reason && ` (${sample.reason})`,
      '. ',
    ],
    sample.species && `Species ${sample.species}, lineage ${sample.lineage}. `,
    cluster &&
      (cluster.rows.length > 1
        ? [
          'In ',
          clusterLink(cluster, `cluster ${cluster.number}`),
          ` of ${counted(cluster.rows.length, 'genomes')}, within ${thresholdText()}. `,
        ]
        : `In no cluster within ${thresholdText()}. `),
    hasPrevious && !sample.earlier && 'New since the earlier table. ',
    values.join('; '),
  );
}

// Those at one value share a rank.
function rankNeighbours(row) {
  const items = neighboursOf(row).rows.map(other => ({row: other, pair: pairOf(row, other)}));
  const isTie = (a, b) =>
    ['value', 'isFar', 'isUnsure'].every(field => a.pair[field] === b.pair[field]);
  items.forEach((item, n) => {
    item.rank = n > 0 && isTie(item, items[n - 1]) ? items[n - 1].rank : n + 1;
  });
  return items;
}

function isPassedOver(row, {row: other, pair}) {
  const {clustering} = state;
  return (
    clustering &&
    !pair.isFar &&
    pair.value <= clustering.threshold &&
    clustering.clusterOf[row] !== clustering.clusterOf[other]
  );
}

function nearestText(row, [first, ...others]) {
  if (!first) return 'It is measured with no other genome.';
  const {ties} = neighboursOf(row);
  const {value, unit, isUnsure} = first.pair;
  return [
    'Its nearest is ',
    genomeLink(first.row),
    ties > 0 && ` and ${numeral(ties)} more`,
    `, at ${isUnsure ? 'no less than ' : ''}${counted(value, unit)}.`,
    isPassedOver(row, first) &&
      ' That does not link them, since missing bases or a bad sample may hide more differences.',
    ties > others.length && ` The page has room for ${numeral(others.length + 1)} of them.`,
    others.some(item => samples[item.row].isBad) &&
      ' A partial or mixed sample is ranked with the differences that it may hide.',
  ];
}

const detailColumns = [
  ['SNPs set aside as recombination', 'imports'],
  ['ANI (%)', 'ani'],
  ['AAI (%)', 'aai'],
  ['Compared (% of the chosen genome)', 'covered'],
  ['Compared (% of the neighbour)', 'otherCovered'],
].map(([heading, field]) => ({heading, value: ({pair}) => pair[field]}));

function genomeView(sample) {
  const {row, name} = sample;
  const items = rankNeighbours(row);
  const rows = [row, ...items.slice(0, data.shownNeighbours).map(item => item.row)].sort(byRow);
  const title = `${name} and its nearest ${counted(rows.length - 1, 'genomes')}`;
  return [
    genomeFacts(sample),
    element('p', {}, nearestText(row, items)),
    ...(items.length === 0
      ? []
      : framed(
        matrixFigure(title, rows, row),
        `near-${name}`,
        saveMatrixButton(rows, `matrix-${name}`),
        revealButton(genomeAddress(row)),
      )),
    items.length > 0 && element('h3', {}, 'Its neighbours, the nearest first'),
    listing('neighbours', `neighbours-${name}`, items, [
      {heading: 'Rank', value: item => item.rank},
      genomeColumn,
      ...distanceColumns,
      statusColumn,
      clusterColumn,
      ...detailColumns,
    ]),
  ];
}

// ---- A cluster ----

function clusterFacts(cluster) {
  const {rows, least, greatest} = cluster;
  const range = (least === greatest ? '' : `${numeral(least)} to `) + counted(greatest, data.unit);
  return element(
    'p',
    {},
    `${counted(rows.length, 'genomes')}, linked within ${thresholdText()}. `,
    `Its pairs are ${range} apart. `,
    hasPrevious && `Since the earlier table: ${changeText(cluster)}.`,
  );
}

// A matrix of more genomes could not be read, so a large cluster has several in the order of the
// tree.
function pagedMatrix(cluster, name) {
  const rows = [...cluster.rows].sort(byRow);
  const figure = element('figure', {tabindex: 0});
  const saving = element('span');
  const pager = new Pager(draw);

  function draw() {
    const some = pager.pageOf(rows, data.shownMembers, 'genomes');
    const svg = matrixFigure(`Cluster ${cluster.number}: ${pager.count.value}`, some);
    figure.replaceChildren(svg);
    saving.replaceChildren(saveFigureButton(svg, name));
  }

  draw();
  return [
    element(
      'div',
      {class: 'toolbar'},
      saving,
      saveMatrixButton(rows, `${name}-matrix`),
      revealButton(clusterAddress(cluster)),
      pager.elements,
    ),
    figure,
  ];
}

function clusterView(cluster) {
  const name = `cluster-${cluster.number}`;
  const earlierColumn = {
    heading: 'Earlier cluster',
    value: ({row}) => (hasPrevious ? `${samples[row].earlier || 'new'}` : null),
  };
  return [
    clusterFacts(cluster),
    ...framed(networkFigure(cluster), `${name}-network`),
    element('h3', {}, 'Its part of the tree, and its pairs'),
    ...pagedMatrix(cluster, name),
    element('h3', {}, 'Members'),
    listing(
      'members',
      `${name}-members`,
      cluster.rows.map(row => ({row})),
      [genomeColumn, statusColumn, reasonColumn, earlierColumn, ...groupColumns],
    ),
  ];
}

// A view that the reader returns to is as it was left, until the threshold or the colours change.
export function startNearView() {
  const views = new Map();
  onChange(['clustering', 'column'], () => views.clear());
  byId('near-answer').append('Choose any name, or use Find.');
  onChange(['choice', 'clustering', 'column'], () => {
    if (!state.choice) return;
    const cluster = chosenCluster();
    const sample = samples[state.choice.row];
    byId('near').firstElementChild.textContent = cluster
      ? `What is in cluster ${cluster.number}?`
      : `What is near ${sample.name}?`;
    const subject = cluster || sample;
    const view =
      views.get(subject) || element('div', {}, cluster ? clusterView(cluster) : genomeView(sample));
    views.set(subject, view);
    if (views.size > MOST_KEPT_VIEWS) views.delete(views.keys().next().value);
    if (!view.isConnected) byId('choice').replaceChildren(view);
  });
}
