// The controls that all views share, and the start of the page.
import {clustersWithin, hasPrevious, thresholds} from './clustering.js';
import {startClustersView} from './clusters_view.js';
import {data, metadata, samples} from './data.js';
import {byId, element, exactNumeral, numeral} from './dom.js';
import {startNavigation} from './navigation.js';
import {startNearView} from './near_view.js';
import {startSamplesView} from './samples_view.js';
import {pageName} from './save.js';
import {change, choose, genomeAddress, onChange, state} from './state.js';
import {startTreeView} from './tree_view.js';

// SNPs that labs often link by, for a page that was given no threshold.
const USUAL_FOR_BACTERIA = 15;
const USUAL_FOR_VIRUSES = 1;
const SMALL_GENOME = 100000; // bases

// ---- The threshold ----

// One in another unit would link nothing but copies, or everything.
function objectionTo(threshold) {
  if (data.counts && !Number.isInteger(threshold))
    return 'The threshold counts SNPs, so give a whole number.';
  return data.ceiling !== null && threshold >= data.ceiling
    ? `The threshold is in ${data.unit}, not SNPs, so give one below ${numeral(data.ceiling)}.`
    : '';
}

function takeThreshold(isStartingValue) {
  const input = byId('threshold');
  const threshold = input.valueAsNumber;
  input.setCustomValidity(threshold >= 0 ? objectionTo(threshold) : '');
  const isSet = threshold >= 0 && input.validity.valid;
  byId('slider').value = isSet ? thresholds.filter(step => step <= threshold).length - 1 : -1;
  byId('slider').setAttribute('aria-valuetext', isSet ? `${input.value} ${data.unit}` : 'none');
  change({clustering: isSet ? clustersWithin(threshold) : null, isStartingValue});
}

function setThreshold(threshold, isStartingValue) {
  byId('threshold').value = threshold === undefined ? '' : exactNumeral(threshold);
  takeThreshold(isStartingValue);
}

// Changes mean nothing at another threshold than that of the earlier table, so none is guessed
// then.
function startingThreshold() {
  if (hasPrevious || !data.counts || samples[0].length === null) return undefined;
  return samples.some(sample => sample.length > SMALL_GENOME)
    ? USUAL_FOR_BACTERIA
    : USUAL_FOR_VIRUSES;
}

// ---- Find ----

// A name that is typed in full is not drowned by longer ones.
function findRows(query) {
  const rowsWhere = fits =>
    samples
      .map(sample => sample.row)
      .filter(
        row =>
          fits(samples[row].name.toLowerCase()) ||
          metadata.some(({values}) => fits(values[row].toLowerCase())),
      );
  const whole = rowsWhere(text => text === query);
  return whole.length > 0 ? whole : rowsWhere(text => text.includes(query));
}

function find() {
  const query = byId('search').value.trim().toLowerCase();
  change({found: query ? findRows(query) : []});
}

const placeOfChoice = () => state.found.indexOf(state.choice && state.choice.row) + 1;

function showMatches() {
  const count = numeral(state.found.length);
  if (state.found.length === 0 && document.activeElement !== byId('search'))
    byId('search').value = '';
  byId('matches').value =
    byId('search').value.trim() &&
    (placeOfChoice() > 0 ? `${numeral(placeOfChoice())} of ${count}` : `${count} found`);
}

function chooseNextFound() {
  const {found} = state;
  if (found.length > 0) choose(genomeAddress(found[placeOfChoice() % found.length]));
}

// ---- The start ----

function startControls() {
  const handlers = {
    search: find,
    threshold: () => takeThreshold(false),
    slider: slider => setThreshold(thresholds[slider.value], false),
    column: select => change({column: select.selectedIndex}),
  };
  byId('controls').oninput = ({target}) => handlers[target.id](target);
  byId('controls').onsubmit = event => event.preventDefault();
  byId('search').onkeydown = ({key}) => {
    if (key === 'Enter') chooseNextFound();
  };
  byId('slider').max = thresholds.length - 1;
  byId('unit').append(data.unit);
  byId('column').append(...metadata.map(({heading}) => element('option', {}, heading)));
  byId('column').selectedIndex = state.column = data.column;
  byId('column').parentNode.hidden = metadata.length === 0;
  onChange(['found', 'choice'], showMatches);
}

if (pageName) document.title = `${pageName}: ${document.title}`;
startControls();
startTreeView();
startSamplesView();
startClustersView();
startNearView();
setThreshold(
  data.threshold === null ? startingThreshold() : data.threshold,
  data.threshold === null,
);
startNavigation();
