// Appended to a report, it acts as a reader would, and logs its verdict.
import {check, expectedText} from './expected.js';
import {checkFigure, names} from './probe_figure.js';
import {checkCluster, checkGenome} from './probe_near.js';
import {
  checkClusters,
  checkSamples,
  checkSortingAndSearching,
  expectedThresholds,
} from './probe_tables.js';
import {byId, report, seen} from './reader.js';

async function probe() {
  let failure = null;
  window.onerror = message => {
    failure = message;
  };
  check(document.title.startsWith(`report: ${names.length} genomes`), 'the tab names the report');
  check(+byId('threshold').value === +expectedThresholds[0], 'the page opens at its threshold');
  check(document.documentElement.scrollWidth <= window.innerWidth, 'the page fits the window');
  const doubtful = checkSamples(names);
  const changes = checkClusters();
  checkFigure();
  checkSortingAndSearching(names);
  for (const name of new Set([...names.slice(0, 4), ...expectedText('chosen').split('\n')])) {
    if (name) await checkGenome(name, names, doubtful === 0);
  }
  await checkCluster(doubtful === 0);
  check(!document.querySelector('b, img') && document.scripts.length === 3, 'text stays text');
  check(performance.getEntriesByType('resource').length === 0, 'the page loads nothing');
  check(!failure, failure);
  const units = seen('#tree .key > text:first-child').map(text => text.textContent);
  return [`${names.length} names`, `${doubtful} doubtful`, ...units, ...changes].join(', ');
}

report(probe());
