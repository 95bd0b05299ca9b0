// Which samples can I trust?
import {
  clusterColumn,
  distanceColumns,
  genomeColumn,
  groupColumns,
  metadataColumns,
  reasonColumn,
  sizeColumns,
  statusColumn,
  thresholdColumn,
} from './columns.js';
import {neighboursOf, pairOf, samples} from './data.js';
import {byId, counted, groupBy, numeral} from './dom.js';
import {genomeLink, onChange} from './state.js';
import {Table} from './table.js';

function trustAnswer() {
  const doubtful = samples.filter(sample => sample.doubt);
  const doubts = [...groupBy(doubtful, sample => sample.doubt)].map(
    ([doubt, some]) => `${numeral(some.length)} ${doubt}`,
  );
  const isChecked = samples[0].status !== '';
  if (doubts.length === 0) {
    return isChecked ? `All ${numeral(samples.length)} pass the checks.` : 'They were not checked.';
  }
  const verb = doubtful.length === 1 ? 'is' : 'are';
  return (
    `${numeral(doubtful.length)} of ${numeral(samples.length)} ${verb} ` +
    `doubtful: ${doubts.join(', ')}.`
  );
}

function trustText() {
  if (!samples[0].status)
    return 'Only genomes of DNA can be checked, and not proteins or a matrix.';
  const [species, lineages] = ['species', 'lineage'].map(
    rank => groupBy(samples, s => s[rank]).size,
  );
  const parts = [
    `The samples are of ${numeral(species)} species and ${counted(lineages, 'lineages')}, ` +
      'which are numbered as by kacs qc.',
  ];
  if (samples.some(sample => sample.isBad)) {
    parts.push(
      'A sample marked \u25b2 seems closer to others than it is. ' +
        'It may join a cluster, but never links two.',
    );
  }
  if (samples.some(sample => sample.doubt && !sample.isBad)) {
    parts.push(
      'One marked \u25b3 passes the checks, but may differ from others where it was not read.',
    );
  }
  return parts.join(' ');
}

const nearestColumns = [
  {
    heading: 'Nearest',
    value: ({nearest}) => samples[nearest] && samples[nearest].name,
    cell: ({nearest, ties}) => [genomeLink(nearest), ties > 0 && ` and ${numeral(ties)} more`],
  },
  {heading: 'Others as near', value: ({pair, ties}) => pair && ties, isHidden: true},
  ...distanceColumns,
];

export function startSamplesView() {
  const urgency = sample => sample.isBad + Boolean(sample.doubt);
  const items = [...samples]
    .sort((a, b) => urgency(b) - urgency(a))
    .map(({row}) => {
      const {ties, rows} = neighboursOf(row);
      const [nearest] = rows;
      return {row, nearest, ties, pair: nearest === undefined ? undefined : pairOf(row, nearest)};
    });
  const table = new Table('samples', () => 'samples');
  onChange(['clustering'], () =>
    table.show(items, [
      genomeColumn,
      statusColumn,
      reasonColumn,
      ...groupColumns,
      clusterColumn,
      ...nearestColumns,
      ...metadataColumns,
      ...sizeColumns,
      thresholdColumn,
    ]),
  );
  byId('samples').append(table.element);
  byId('samples-answer').append(trustAnswer());
  byId('samples-text').append(trustText());
}
