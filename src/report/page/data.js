// What kacs has computed, as data.c writes it. A genome is known by its row, which is its place
// among the leaves of the tree. A number that is not known is null.
//
//   unit, counts       of the pairs, the clusters and the threshold; whether that is SNPs
//   treeUnit           of the branches, and of the pairs between species
//   protein, nested    whether the genomes are proteomes; whether the tree nests strains in species
//   threshold          that was given; and `ceiling`, what it must stay below
//   lastNumber         the greatest cluster number of the earlier table, if there is one
//   column             of the metadata, that colours the genomes at first
//   stride             the heat map shows one genome in so many
//   shownNeighbours    the most in the matrix of a genome; and `shownMembers`, in that of a cluster
//   samples, metadata  see below; `byName` has the rows in the byte order of their names
//   marks              [colour, stripe colour, stripes] of each group of the metadata
//   nodes              [first row, leaves, length, support] of the tree, in preorder
//   links              [row, row, length] of the spanning forest of single linkage
//   attachments        the same for the edge that a row takes if it is alone or bad, shortest first
//   history            [threshold, label, least, greatest, rows...] by rising threshold: the rows
//                      join the cluster with that label, whose pairs then have that range
//   neighbours         [ties, rows...] of each row: the nearest first, and how many more tie
//   pairs              of each row with the earlier ones that the page holds. Each has the rows
//                      skipped, its kind, its value, and unless it is FAR, one for each `details`
import {byId} from './dom.js';

export const data = JSON.parse(byId('data').textContent);

export const metadata = data.metadata.map(([heading, values, groups]) => ({
  heading,
  values,
  groups,
}));

// `doubt` is the word that marks a sample, and `earlier` its cluster in the earlier table, or 0.
export const samples = data.samples.map((fields, row) => {
  const [name, status, doubt, reason, species, lineage, length, records, ambiguous, earlier] =
    fields;
  const isBad = status !== '' && status !== 'ok';
  return {
    row,
    name,
    status,
    isBad,
    doubt,
    reason,
    species,
    lineage,
    length,
    records,
    ambiguous,
    earlier,
  };
});

const UNSURE = 1; // a bad sample makes its value too low
const FAR = 2; // of two species

const pairPlaces = [];

function placesOf(row) {
  if (pairPlaces[row]) return pairPlaces[row];
  const numbers = data.pairs[row];
  const places = new Map();
  for (let place = 0, other = -1; place < numbers.length; ) {
    other += numbers[place] + 1;
    places.set(other, place + 1);
    place += 3 + (numbers[place + 1] === FAR ? 0 : data.details.length);
  }
  pairPlaces[row] = places;
  return places;
}

// Two different rows; undefined if the page does not hold them. The value is null if they are not
// measured. `covered` is the percentage of the first that was compared.
export function pairOf(first, second) {
  const row = Math.max(first, second);
  const place = placesOf(row).get(Math.min(first, second));
  if (place === undefined) return undefined;
  const numbers = data.pairs[row];
  const isFar = numbers[place] === FAR;
  const pair = {
    value: numbers[place + 1],
    unit: isFar ? data.treeUnit : data.unit,
    isFar,
    isUnsure: numbers[place] === UNSURE,
  };
  data.details.forEach((name, n) => {
    pair[name] = isFar ? null : numbers[place + 2 + n];
  });
  if (first < second) [pair.covered, pair.otherCovered] = [pair.otherCovered, pair.covered];
  return pair;
}

export function neighboursOf(row) {
  const [ties, ...rows] = data.neighbours[row];
  return {ties, rows};
}
