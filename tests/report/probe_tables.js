// The tables of samples and clusters, against those of `kacs qc` and `kacs cluster`.
import {
  check,
  checkSame,
  expectedPair,
  expectedTable,
  expectedText,
  savedTable,
  shows,
  unguarded,
} from './expected.js';
import {all, boxOf, buttonOf, byId, textsOf, type} from './reader.js';

export const expectedThresholds = expectedText('thresholds').split('\n');

const byGenome = (rows, field) => rows.sort((a, b) => (a[field] < b[field] ? -1 : 1));

export function checkSamples(names) {
  const rows = byGenome(savedTable('samples'), 'Genome');
  checkSame(rows.map(row => unguarded(row.Genome)).sort(), [...names].sort(), 'the saved samples');
  byGenome(expectedTable('qc'), 'genome').forEach((qc, n) => {
    const row = rows[n];
    checkSame(
      [row.Status, row.Species, row.Lineage, row.Bases],
      [qc.status, qc.species, qc.lineage, qc.bases],
      `what kacs qc says of ${qc.genome}`,
    );
    check(qc.status === 'ok' || row.Reason === qc.reason, `the reason of ${qc.genome}`);
  });
  const doubtful = rows.filter(row => row.Reason);
  check(all('#samples .doubt').length === Math.min(doubtful.length, 15), 'the doubtful come first');
  const notes = textsOf(all('.notes text', all('#tree svg, #names svg').pop()));
  check(
    notes.length === doubtful.length &&
      doubtful.every(row =>
        notes.some(note => note.startsWith(row.Genome) && note.endsWith(row.Reason)),
      ),
    'the figure has each doubtful sample and its reason',
  );
  return doubtful.length;
}

function checkRange(cluster, members) {
  const values = members
    .flatMap((first, n) => members.slice(0, n).map(second => expectedPair(first, second).value))
    .filter(value => value !== null)
    .sort((a, b) => a - b);
  const [least, greatest] = Object.keys(cluster).filter(heading => / pair \(.+\)$/.test(heading));
  check(
    shows(cluster[least], values[0]) && shows(cluster[greatest], values.pop()),
    `the range of cluster ${cluster.Cluster}`,
  );
}

function checkClustersAt(threshold, expected) {
  type(byId('threshold'), threshold);
  const rows = byGenome(savedTable('samples'), 'Genome');
  checkSame(
    rows.map(row => row.Cluster),
    expected.map(row => row.cluster),
    `the clusters within ${threshold}`,
  );
  expected.forEach((row, n) =>
    check(row.nearest === 'NA' || row.nearest === rows[n].Nearest, `the nearest of ${row.genome}`),
  );
  const clusters = savedTable('clusters');
  const numbers = expected.map(row => row.cluster);
  check(
    clusters.length === new Set(numbers.filter((number, n) => numbers.indexOf(number) < n)).size,
    'each cluster is listed',
  );
  for (const cluster of clusters) {
    const members = expected.filter(row => row.cluster === cluster.Cluster);
    checkSame(
      [+cluster.Genomes, cluster.Change],
      [members.length, members[0].change],
      `cluster ${cluster.Cluster} within ${threshold}`,
    );
    checkRange(
      cluster,
      members.map(row => unguarded(row.genome)),
    );
  }
  check(
    !clusters.length === !document.querySelector('.clusters path').getAttribute('d'),
    'they are marked in the figure',
  );
  return clusters.map(cluster => cluster.Change);
}

// Returns the kinds of change that it has seen.
export function checkClusters() {
  const changes = expectedThresholds.flatMap((threshold, n) =>
    checkClustersAt(threshold, byGenome(expectedTable(`clusters-${n}`), 'genome')),
  );
  const numbers = () => savedTable('samples').map(row => row.Cluster);
  const before = numbers();
  type(byId('slider'), byId('slider').value);
  checkSame(numbers(), before, 'the slider stands at the same clusters');
  type(byId('threshold'), byId('unit').textContent === 'SNPs' ? 0.5 : 15);
  check(
    /^The threshold .* SNPs, so give/.test(byId('clusters-text').textContent) && !numbers()[0],
    'a threshold in another unit gives no clusters',
  );
  type(byId('threshold'), expectedThresholds[0]);
  return [...new Set(changes)].filter(change => change).sort();
}

export function checkSortingAndSearching(names) {
  const section = byId('samples');
  const column = heading => savedTable('samples').map(row => row[heading]);
  const ascending = column('Bases').sort((a, b) => a - b);
  buttonOf('Bases', section).click();
  checkSame(column('Bases'), ascending, 'numbers sort as numbers');
  buttonOf('Bases', section).click();
  checkSame(column('Bases'), ascending.reverse(), 'a second click turns the order');
  check(
    section.querySelector('[aria-sort=descending]').textContent === 'Bases',
    'the heading shows that',
  );

  const shown = () => all('tbody tr', section).map(row => row.cells[0].textContent);
  const order = column('Genome').map(unguarded);
  if (names.length > 50) {
    buttonOf('Next', section).click();
    checkSame(shown(), order.slice(15, 30), 'the next page');
    type(section.querySelector('select'), 50);
    const frame = section.querySelector('.table');
    frame.scrollTop = 300;
    check(
      frame.scrollTop > 0 && Math.abs(boxOf(frame.querySelector('th')).top - boxOf(frame).top) < 2,
      'the header stays in view',
    );
  }
  const name = names[names.length - 1];
  type(section.querySelector('[type=search]'), name.toUpperCase());
  check(column('Genome').map(unguarded).includes(name), 'a search finds a genome');
  type(section.querySelector('[type=search]'), 'no such text');
  check(shown().length === 0, 'and leaves out what does not fit');
  type(section.querySelector('[type=search]'), '');
}
