// What the reader has set. The controls change it, and each view redraws when its part changes.
import {data, metadata, samples} from './data.js';
import {counted, element, exactNumeral} from './dom.js';

export const state = {
  clustering: null, // of clustersWithin; null without a threshold
  isStartingValue: false, // nobody chose the threshold
  column: 0, // of the metadata, that colours the genomes
  found: [], // rows
  choice: null, // {row, isCluster}: a genome, or whichever cluster it is in
};

const listeners = [];

export function onChange(parts, listener) {
  listeners.push({parts, listener});
}

export function change(values) {
  Object.assign(state, values);
  listeners.forEach(({parts, listener}) => parts.some(part => part in values) && listener());
}

export const colouring = () => metadata[state.column];

export const thresholdText = () => counted(state.clustering.threshold, data.unit, exactNumeral);

// The chosen cluster; null if a genome is chosen, or nothing.
export function chosenCluster() {
  const {choice, clustering} = state;
  const cluster = choice && choice.isCluster && clustering && clustering.clusterOf[choice.row];
  return cluster && cluster.rows.length > 1 ? cluster : null;
}

// ---- A choice is an address within the page, so links, the keyboard and Back all make one ----

export const genomeAddress = row => `#genome-${row}`;

export function choiceOf(address) {
  const [, kind, row, inTree] = /^#(genome|cluster-of)-(\d+)(-in-tree)?$/.exec(address) || [];
  return samples[row] ? {row: +row, isCluster: kind !== 'genome', isInTree: Boolean(inTree)} : null;
}

export const clusterAddress = cluster => `#cluster-of-${cluster.rows[0]}`;

export const genomeLink = row => element('a', {href: genomeAddress(row)}, samples[row].name);

export function clusterLink(cluster, text = `${cluster.number}`) {
  return element('a', {href: clusterAddress(cluster)}, text);
}

export function choose(address) {
  if (location.hash === address) window.dispatchEvent(new Event('revisit'));
  else location.hash = address;
}
