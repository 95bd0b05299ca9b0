// The controls of the report. kacs draws every view of the figure and hides all but one, so this
// script only switches between them, and adds the marks of a search and of the clusters.
//
// Genomes are numbered by their rows, and their names and metadata come from the table. `data` has:
//   stride       the heat map shows one genome in so many; the last three fields go by its rows
//   counts       whether the distances are counts
//   noun         what a count is of
//   missing      what to call a pair that has no value
//   links        [row, row, distance, is a bad sample] for each edge of the minimum spanning forest
//   attachments  the same for the edge that a row takes if it is alone or bad, shortest first
//   distances    the lower triangle, with null for such a pair
//   differences  the counts behind those, if there are any
//   covered      [x][y]: the percentage of x that was compared with y, if that is known

const byId = id => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

const data = JSON.parse(byId('data').textContent);
const tableRows = all('#genomes tbody tr');
const textColumns = 1 + all('#genomes .metadata').length;
const texts = tableRows.map(row => [...row.cells].slice(0, textColumns).map(c => c.textContent));
const names = texts.map(([name]) => name);

const figures = all('figure svg').map(svg => {
  const map = svg.querySelector('.map');
  const [left, top, width, height] = ['x', 'y', 'width', 'height'].map(a => +map.getAttribute(a));
  return {svg, map, left, top, cellWidth: width / names.length, rowHeight: height / names.length};
});

// ---- Text and marks ----

function numeral(value) {
  return value.toLocaleString('en', Number.isInteger(value) ? {} : {maximumSignificantDigits: 4});
}

function counted(count, plural) {
  return `${numeral(count)} ${count === 1 ? plural.slice(0, -1) : plural}`;
}

function addMark(parent, tag, attributes, text = '') {
  const mark = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  Object.entries(attributes).forEach(([name, value]) => mark.setAttribute(name, value));
  mark.textContent = text;
}

function emptyLayer(figure, name) {
  const layer = figure.svg.querySelector(`.${name}`);
  layer.replaceChildren();
  return layer;
}

// ---- Views ----

function setShown(element, isShown) {
  if (isShown) element.removeAttribute('display');
  else element.setAttribute('display', 'none');
}

function showView(view, value) {
  all(`[data-view=${view}]`).forEach(group => setShown(group, +group.dataset.value === value));
}

function showScale(scale) {
  showView('scale', scale);
  for (const level of all('#cells path')) {
    level.setAttribute('stroke', level.dataset.colours.split(' ')[scale]);
  }
}

function hideSupportsBelow(cutOff) {
  all('.supports text').forEach(label => setShown(label, +label.textContent >= cutOff));
}

// ---- Search ----

let found = [];
let nextFound = 0;

// A name that is typed in full is not drowned by longer ones.
function findRows(query) {
  const rowsWhere = fits => [...texts.keys()].filter(row => texts[row].some(fits));
  const whole = rowsWhere(text => text.toLowerCase() === query);
  return whole.length ? whole : rowsWhere(text => text.toLowerCase().includes(query));
}

function search() {
  const query = byId('search').value.trim().toLowerCase();
  found = query ? findRows(query) : [];
  nextFound = 0;
  byId('matches').value = query && `${found.length} found`;
  const isFound = new Set(found);
  tableRows.forEach((row, n) => { row.hidden = query !== '' && !isFound.has(n); });
  for (const figure of figures) {
    const layer = emptyLayer(figure, 'found');
    const height = Math.max(figure.rowHeight, 3);
    for (const row of found) {
      const y = figure.top + (row + 0.5) * figure.rowHeight - height / 2;
      addMark(layer, 'rect', {x: 0, y, width: figure.left, height, fill: '#ffe27a'});
    }
  }
}

function goToNextFound() {
  if (found.length === 0) return;
  const marks = figures[figures.length - 1].svg.querySelector('.found').children;
  marks[nextFound++ % found.length].scrollIntoView({block: 'center'});
}

// ---- Clusters ----

const links = data.links.sort((a, b) => a[2] - b[2]);
const thresholds = [...new Set([...links, ...data.attachments].map(link => link[2]))]
  .sort((a, b) => a - b);

// For each row, one row that stands for all those that the pairs connect it with.
function componentsOf(pairs) {
  const leaders = [...names.keys()];
  const leaderOf = row => {
    while (leaders[row] !== row) row = leaders[row] = leaders[leaders[row]];
    return row;
  };
  pairs.forEach(([a, b]) => { leaders[leaderOf(a)] = leaderOf(b); });
  return names.map((_, row) => leaderOf(row));
}

// A bad or lone row joins its attachment. The others of its set follow the first that has one.
function attach(sets, threshold) {
  const sizes = names.map(() => 0);
  sets.forEach(set => sizes[set]++);
  const taken = data.attachments.filter(([row, , distance, isBad]) =>
    distance <= threshold && (isBad || sizes[sets[row]] === 1));
  const targets = [...sets];
  [...taken].reverse().forEach(([row, other]) => { targets[sets[row]] = other; });
  const joined = sets.map((set, row) => [row, targets[set]]);
  taken.forEach(([row, other]) => { joined[row] = [row, other]; });
  return componentsOf(joined);
}

// The clusters of single linkage that have more than one row, largest first.
function clustersWithin(threshold) {
  const sets = componentsOf(links.filter(link => link[2] <= threshold));
  const members = names.map(() => []);
  attach(sets, threshold).forEach((leader, row) => members[leader].push(row));
  return members.filter(rows => rows.length > 1).sort((a, b) => b.length - a.length || a[0] - b[0]);
}

// A to Z, then AA. Numbers would be taken for those of `kacs cluster`, which breaks ties otherwise.
function letterOf(rank) {
  const before = rank < 26 ? '' : letterOf(Math.floor(rank / 26) - 1);
  return before + String.fromCharCode(65 + rank % 26);
}

// Ascending rows as stretches without a gap.
function runsOf(rows) {
  const runs = [];
  for (const row of rows) {
    const last = runs[runs.length - 1];
    if (last && last.first + last.count === row) last.count++;
    else runs.push({first: row, count: 1});
  }
  return runs;
}

function markRun(figure, layer, {first, count}, letter) {
  const colour = '#d55e00';
  const y = figure.top + first * figure.rowHeight;
  const height = count * figure.rowHeight;
  const inset = Math.min(1.5, height / 4);
  const x = figure.left + first * figure.cellWidth;
  addMark(layer, 'rect', {
    x: figure.left - 7, y: y + inset, width: 4, height: height - 2 * inset, fill: colour,
  });
  addMark(layer, 'rect', {
    x, y, width: count * figure.cellWidth, height, fill: 'none', stroke: colour,
    'stroke-width': Math.min(2, figure.rowHeight),
  });
  if (height >= 10) {
    addMark(layer, 'text', {
      x: figure.left - 10, y: y + height / 2 + 4, 'text-anchor': 'end', 'font-size': 11,
      'font-weight': 'bold',
    }, letter);
  }
}

const clusterHeading = byId('genomes').tHead.rows[0].appendChild(document.createElement('th'));
const clusterCells = tableRows.map(row => row.insertCell());

// A negative threshold, or none, shows no clusters.
function showClusters(threshold) {
  const isSet = threshold >= 0;
  const clusters = isSet ? clustersWithin(threshold) : [];
  const letters = [];
  const layers = figures.map(figure => emptyLayer(figure, 'clusters'));
  clusters.forEach((rows, rank) => {
    rows.forEach(row => { letters[row] = letterOf(rank); });
    for (const run of runsOf(rows)) {
      figures.forEach((figure, n) => markRun(figure, layers[n], run, letterOf(rank)));
    }
  });
  clusterHeading.textContent = isSet ? 'Cluster' : '';
  clusterCells.forEach((cell, row) => { cell.textContent = letters[row] || ''; });
  const alone = names.length - clusters.flat().length;
  byId('clusters').value =
    isSet ? `${counted(clusters.length, 'clusters')}, ${counted(alone, 'genomes')} alone` : '';
}

// The slider stops at each threshold where the clusters change.
function onSlider() {
  const threshold = thresholds[byId('slider').value];
  byId('threshold').value = threshold === undefined
    ? ''
    : threshold.toLocaleString('en', {maximumSignificantDigits: 15, useGrouping: false});
  showClusters(threshold);
}

function onThreshold() {
  const threshold = byId('threshold').valueAsNumber;
  byId('slider').value = thresholds.filter(step => step <= threshold).length - 1;
  showClusters(threshold);
}

// ---- The pair under the pointer ----

function describePair(x, y) {
  const [first, second] = [x, y].map(row => names[row * data.stride]);
  if (x === y) return first;
  const inTriangle = triangle => (triangle ? triangle[Math.max(x, y)][Math.min(x, y)] : null);
  const distance = inTriangle(data.distances);
  const count = data.counts ? distance : inTriangle(data.differences);
  const lines = [first, second];
  if (distance === null) lines.push(data.missing);
  if (distance !== null && count !== null) lines.push(counted(count, data.noun));
  if (distance !== null && !data.counts) lines.push(`distance ${numeral(distance)}`);
  if (data.covered && data.covered[x][y] !== null) {
    const {covered} = data;
    lines.push(`covered: ${covered[x][y]}% of the first, ${covered[y][x]}% of the second`);
  }
  return lines.join('\n');
}

function showTip(event) {
  const tip = byId('tip');
  const box = event.currentTarget.getBoundingClientRect();
  const cellAt = share => Math.max(0, Math.min(
    data.distances.length - 1, Math.floor(share * names.length / data.stride)));
  tip.textContent = describePair(
    cellAt((event.clientY - box.top) / box.height), cellAt((event.clientX - box.left) / box.width));
  tip.hidden = false;
  tip.style.left = `${Math.max(0, event.clientX - tip.offsetWidth - 12)}px`;
  tip.style.top = `${Math.max(0, event.clientY - tip.offsetHeight - 12)}px`;
}

// ---- Saving ----

// The figure as it is seen, less its hidden views.
function save(svg) {
  const copy = svg.cloneNode(true);
  all('use', copy).forEach(use => use.replaceWith(byId('cells').cloneNode(true)));
  all('[display=none]', copy).forEach(hidden => hidden.remove());
  const text = new XMLSerializer().serializeToString(copy);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], {type: 'image/svg+xml'}));
  link.download = 'kacs-tree.svg';
  link.click();
}

// ---- Wiring ----

const handlers = {
  search,
  column: select => showView('column', select.selectedIndex),
  support: input => hideSupportsBelow(+input.value),
  cladogram: box => showView('shape', +box.checked),
  log: box => showScale(+box.checked),
  threshold: onThreshold,
  slider: onSlider,
};
byId('controls').oninput = ({target}) => handlers[target.id](target);
byId('search').onkeydown = ({key}) => { if (key === 'Enter') goToNextFound(); };
byId('slider').max = thresholds.length - 1;
if (data.counts) byId('threshold').after(` ${data.noun}`);
byId('controls').hidden = false;

for (const {svg, map} of figures) {
  map.onpointermove = showTip;
  map.onpointerleave = () => { byId('tip').hidden = true; };
  const button = svg.nextElementSibling;
  button.onclick = () => save(svg);
  button.hidden = false;
}
