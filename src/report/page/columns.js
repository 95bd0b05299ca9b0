// The columns that the tables of genomes share. Their items have the `row` of a genome.
import {data, metadata, samples} from './data.js';
import {capitalised, element, numeral} from './dom.js';
import {clusterLink, genomeLink, state, thresholdText} from './state.js';

const ofSample = (heading, field) => ({heading, value: ({row}) => samples[row][field]});

export const doubtMark = sample => (sample.isBad ? '\u25b2' : '\u25b3');

export function statusOf(sample) {
  if (!sample.doubt) return sample.status;
  const words =
    sample.isBad || !sample.status ? sample.doubt : `${sample.status}, but ${sample.doubt}`;
  return element('span', {class: 'doubt'}, `${doubtMark(sample)} ${words}`);
}

export const genomeColumn = {...ofSample('Genome', 'name'), cell: ({row}) => genomeLink(row)};

export const statusColumn = {
  heading: 'Status',
  value: ({row}) => samples[row].status || samples[row].doubt,
  cell: ({row}) => statusOf(samples[row]),
};

export const reasonColumn = {...ofSample('Reason', 'reason'), isProse: true};

export const groupColumns = [ofSample('Species', 'species'), ofSample('Lineage', 'lineage')];

export const sizeColumns = [
  ofSample(data.protein ? 'Amino acids' : 'Bases', 'length'),
  ofSample(data.protein ? 'Proteins' : 'Contigs', 'records'),
  ofSample(data.protein ? 'Ambiguous amino acids' : 'Ambiguous bases', 'ambiguous'),
];

const LONG_TEXT = 40; // characters

export const hasLongText = values => values.some(value => value.length > LONG_TEXT);

export const metadataColumns = metadata.map(({heading, values}) => ({
  heading,
  value: ({row}) => values[row],
  isProse: hasLongText(values),
}));

// For a saved table, which would otherwise not say what its clusters are.
export const thresholdColumn = {
  heading: 'Clusters within',
  value: () => state.clustering && thresholdText(),
  isHidden: true,
};

export const clusterColumn = {
  heading: 'Cluster',
  words: ({row}) => (state.clustering.clusterOf[row].rows.length > 1 ? '' : 'alone'),
  value: ({row}) => state.clustering && state.clustering.clusterOf[row].number,
  cell: ({row}) => {
    const cluster = state.clustering.clusterOf[row];
    return cluster.rows.length > 1 ? clusterLink(cluster) : `${cluster.number} (alone)`;
  },
};

// A count with a partial or mixed sample is only the least that the pair can have.
export const valueText = pair => `${pair.isUnsure ? '\u2265' : ''}${numeral(pair.value)}`;

// Each unit has a column of its own. The items have a `pair`, which may be undefined.
const valueColumns = [false, true].map(isFar => ({
  heading: isFar ? `Between species (${data.treeUnit})` : capitalised(data.unit),
  value: ({pair}) => (pair && pair.isFar === isFar ? pair.value : null),
  cell: ({pair}) => valueText(pair),
}));

export const distanceColumns = [
  ...valueColumns,
  {
    heading: 'Only a lower bound',
    value: ({pair}) => (pair && pair.isUnsure ? 'yes' : ''),
    isHidden: true,
  },
];
