// Which clusters are there, and what is new?
import {hasPrevious} from './clustering.js';
import {hasLongText, thresholdColumn} from './columns.js';
import {data, metadata, samples} from './data.js';
import {byId, counted, element, exactNumeral, groupBy, naturalOrder, numeral} from './dom.js';
import {clusterLink, genomeLink, onChange, state, thresholdText} from './state.js';
import {Table} from './table.js';

const FEW = 3; // names or values in a cell

const CHANGES = ['new', 'merged', 'grown', 'same'];

const namesOf = rows => rows.map(row => samples[row].name).join(', ');
const andMore = count => (count > FEW ? ` and ${numeral(count - FEW)} more` : '');

const newcomersOf = cluster =>
  hasPrevious ? cluster.rows.filter(row => !samples[row].earlier) : [];

function genomesColumn(heading, rowsOf) {
  return {
    heading,
    value: cluster => namesOf(rowsOf(cluster)),
    cell: cluster => [
      ...rowsOf(cluster)
        .slice(0, FEW)
        .flatMap((row, n) => [n > 0 && ', ', genomeLink(row)]),
      andMore(rowsOf(cluster).length),
    ],
  };
}

// As in "Surgery (3), Medicine (1)", the commonest first.
function tallyColumn({heading, values}) {
  const tallies = cluster =>
    [
      ...groupBy(
        cluster.rows.filter(row => values[row]),
        row => values[row],
      ),
    ]
      .sort((a, b) => b[1].length - a[1].length || naturalOrder(a[0], b[0]))
      .map(([value, rows]) => `${value} (${numeral(rows.length)})`);
  return {
    heading,
    isProse: hasLongText(values),
    value: cluster => tallies(cluster).join(', '),
    cell: cluster => {
      const texts = tallies(cluster);
      return texts.slice(0, FEW).join(', ') + andMore(texts.length);
    },
  };
}

// The earlier clusters that its members were in, which a split may have left elsewhere too.
function originsOf(cluster) {
  const numbers = new Set(cluster.rows.map(row => samples[row].earlier));
  return [...numbers].filter(number => number > 0).sort((a, b) => a - b);
}

export function changeText(cluster) {
  const origins = originsOf(cluster);
  if (cluster.change === 'merged') return `merged from ${cluster.inherited.join(', ')}`;
  return cluster.change === 'new' && origins.length > 0
    ? `new, split from ${origins.join(', ')}`
    : cluster.change;
}

const rangeColumns = [
  ['Nearest pair', 'least'],
  ['Furthest pair', 'greatest'],
].map(([end, field]) => ({
  heading: `${end} (${data.unit})`,
  value: cluster => cluster[field],
  cell: cluster => numeral(cluster[field]),
}));

const clusterColumns = [
  {heading: 'Cluster', value: cluster => cluster.number, cell: cluster => clusterLink(cluster)},
  {heading: 'Genomes', value: cluster => cluster.rows.length},
  {
    heading: 'Change',
    value: cluster => cluster.change,
    cell: cluster =>
      element(
        'span',
        {class: cluster.change === 'same' ? undefined : 'changed'},
        changeText(cluster),
      ),
  },
  {heading: 'Earlier clusters', value: cluster => originsOf(cluster).join(' and '), isHidden: true},
  genomesColumn('New genomes', newcomersOf),
  ...rangeColumns,
  {
    heading: 'Doubtful genomes',
    value: cluster => cluster.rows.filter(row => samples[row].doubt).length || null,
  },
  ...metadata.map(tallyColumn),
  genomesColumn('Members', cluster => cluster.rows),
  thresholdColumn,
];

function clustersAnswer(linked, alone) {
  const departed = hasPrevious
    ? alone.filter(({change, rows}) => change === 'new' && samples[rows[0]].earlier)
    : [];
  const changes = CHANGES.slice(0, -1)
    .map(kind => [kind, linked.filter(c => c.change === kind).length])
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${numeral(count)} ${kind}`);
  if (departed.length > 0) changes.push(`${counted(departed.length, 'genomes')} no longer linked`);
  return (
    `${counted(linked.length, 'clusters')} within ${thresholdText()}, and ` +
    `${counted(alone.length, 'genomes')} alone.` +
    (hasPrevious
      ? ` Since the earlier table: ${changes.join(', ') || 'no cluster has changed'}.`
      : '')
  );
}

function thresholdRequest() {
  const {validationMessage} = byId('threshold');
  return (
    validationMessage ||
    (hasPrevious
      ? 'Under \u201cClusters within\u201d, type the threshold of the earlier table.'
      : `Type a threshold in ${data.unit} under \u201cClusters within\u201d.`)
  );
}

function clustersText() {
  return (
    `A cluster is a chain of genomes in which each is within ${thresholdText()} of another, as ` +
    'kacs cluster finds them. So its furthest pair may be further apart than that.' +
    (state.isStartingValue
      ? ' This threshold is only a starting value: set the one that your lab uses.'
      : '')
  );
}

export function startClustersView() {
  const table = new Table('clusters', () => `clusters-${exactNumeral(state.clustering.threshold)}`);
  const showsLone = element('input', {type: 'checkbox', oninput: () => update()});
  const option = element('label', {}, showsLone, ' Also list the genomes that are alone');

  function update() {
    const clusters = state.clustering ? state.clustering.clusters : [];
    const linked = clusters.filter(cluster => cluster.rows.length > 1);
    const urgency = cluster => CHANGES.indexOf(cluster.change);
    table.show(
      [...(showsLone.checked ? clusters : linked)].sort((a, b) => urgency(a) - urgency(b)),
      clusterColumns,
    );
    option.hidden = linked.length === clusters.length;
    const answer = state.clustering
      ? clustersAnswer(
        linked,
        clusters.filter(cluster => cluster.rows.length === 1),
      )
      : thresholdRequest();
    byId('clusters-answer').textContent = answer;
    byId('clusters-text').textContent = state.clustering ? `${answer} ${clustersText()}` : answer;
  }

  onChange(['clustering'], update);
  byId('clusters').append(element('div', {class: 'toolbar'}, option), table.element);
}
