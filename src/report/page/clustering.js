// The clusters at a threshold, with the numbers and the changes that `kacs cluster` gives them.
import {data, samples} from './data.js';
import {groupBy} from './dom.js';

export const hasPrevious = data.lastNumber !== null;

// The thresholds at which the clusters change.
export const thresholds = [...new Set(data.history.map(step => step[0]))];

// Largest first, and equals by their first names. The rows of each are in the order of their names.
function replay(threshold) {
  const labels = samples.map(sample => sample.row);
  const ranges = [];
  for (const step of data.history) {
    if (step[0] > threshold) break;
    ranges[step[1]] = step;
    for (let n = 4; n < step.length; n++) labels[step[n]] = step[1];
  }
  return [...groupBy(data.byName, row => labels[row])]
    .map(([label, rows]) => {
      const [, , least = null, greatest = null] = ranges[label] || [];
      return {rows, least, greatest, inherited: []};
    })
    .sort((a, b) => b.rows.length - a.rows.length);
}

// Each earlier cluster passes its number on to the cluster that now has most of its members, as in
// numbering.c.
function renumber(clusters) {
  const heirs = new Map();
  for (const cluster of clusters) {
    for (const [number, rows] of groupBy(cluster.rows, row => samples[row].earlier)) {
      if (number > 0 && (!heirs.has(number) || rows.length > heirs.get(number).members)) {
        heirs.set(number, {cluster, members: rows.length});
      }
    }
  }
  [...heirs]
    .sort((a, b) => a[0] - b[0])
    .forEach(([number, {cluster, members}]) => {
      cluster.inherited.push(number);
      if (cluster.inherited.length > 1) cluster.change = 'merged';
      else cluster.change = members === cluster.rows.length ? 'same' : 'grown';
    });
  let last = data.lastNumber;
  for (const cluster of clusters) {
    cluster.number = cluster.inherited[0] || ++last;
    cluster.change = cluster.change || 'new';
  }
}

// `clusters` has the lone genomes too, and `clusterOf` the cluster of each row.
export function clustersWithin(threshold) {
  const clusters = replay(threshold);
  const clusterOf = new Array(samples.length);
  clusters.forEach((cluster, rank) => {
    cluster.number = rank + 1;
    cluster.rows.forEach(row => {
      clusterOf[row] = cluster;
    });
  });
  if (hasPrevious) renumber(clusters);
  return {threshold, clusters, clusterOf};
}
