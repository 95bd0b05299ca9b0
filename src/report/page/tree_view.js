// How are they related? kacs draws every view of the figure and hides all but one, so this only
// switches between them, and adds the marks of the clusters and of what is found or chosen.
import {data, samples} from './data.js';
import {all, byId, element, shape} from './dom.js';
import {boxPath, limitShrinking} from './drawing.js';
import {addPairTip} from './pair_tip.js';
import {saveFigureButton} from './save.js';
import {choose, chosenCluster, genomeAddress, onChange, state, thresholdText} from './state.js';

const CLUSTER_COLOUR = '#d55e00';

const figures = all('#tree svg, #names svg').map(svg => {
  const map = svg.querySelector('.map');
  const [left, top, width, height] = ['x', 'y', 'width', 'height'].map(a => +map.getAttribute(a));
  return {
    svg,
    map,
    left,
    top,
    cellWidth: width / samples.length,
    rowHeight: height / samples.length,
  };
});

// ---- Views ----

function setShown(node, isShown) {
  if (isShown) node.removeAttribute('display');
  else node.setAttribute('display', 'none');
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

// The controls are not saved or printed, so the figure itself says how they are set.
function showSettings() {
  const cutOff = +byId('support').value;
  const settings = [
    state.clustering && `Orange bars and boxes: clusters within ${thresholdText()}.`,
    (state.choice || state.found.length > 0) && 'Yellow: chosen or found.',
    cutOff > 0 && `Supports below ${cutOff}% are hidden.`,
    byId('cladogram').checked && 'Branch lengths are not shown.',
  ];
  all('.settings').forEach(text => {
    text.textContent = settings.filter(part => part).join(' ');
  });
}

// ---- Marks ----

// Rows as stretches without a gap.
function runsOf(rows) {
  const runs = [];
  for (const row of [...rows].sort((a, b) => a - b)) {
    const last = runs[runs.length - 1];
    if (last && last.first + last.count === row) last.count++;
    else runs.push({first: row, count: 1});
  }
  return runs;
}

function markClusters({svg, left, top, cellWidth, rowHeight}, runs) {
  const bar = ({first, count}) => {
    const inset = Math.min(1.5, (count * rowHeight) / 4);
    return boxPath(left - 7, top + first * rowHeight + inset, 4, count * rowHeight - 2 * inset);
  };
  const box = ({first, count}) =>
    boxPath(
      left + first * cellWidth,
      top + first * rowHeight,
      count * cellWidth,
      count * rowHeight,
    );
  svg.querySelector('.clusters').replaceChildren(
    shape('path', {d: runs.map(bar).join(''), fill: CLUSTER_COLOUR}),
    shape('path', {
      d: runs.map(box).join(''),
      fill: 'none',
      stroke: CLUSTER_COLOUR,
      'stroke-width': Math.min(2, rowHeight),
    }),
    shape(
      'g',
      {'text-anchor': 'end', 'font-size': 11, 'font-weight': 'bold'},
      runs
        .filter(run => run.count * rowHeight >= 11)
        .map(({first, count, number}) =>
          shape('text', {x: left - 10, y: top + (first + count / 2) * rowHeight + 4}, number),
        ),
    ),
  );
}

function showClusters() {
  const runs = (state.clustering ? state.clustering.clusters : [])
    .filter(cluster => cluster.rows.length > 1)
    .flatMap(({rows, number}) => runsOf(rows).map(run => ({...run, number})));
  figures.forEach(figure => markClusters(figure, runs));
}

function highlight() {
  const cluster = chosenCluster();
  const chosen = cluster ? cluster.rows : state.choice && [state.choice.row];
  const runs = runsOf(state.found.length > 0 ? state.found : chosen || []);
  for (const {svg, left, top, rowHeight} of figures) {
    const extra = Math.max(3 - rowHeight, 0); // a row of an overview is too thin to see
    const d = runs.map(({first, count}) =>
      boxPath(0, top + first * rowHeight - extra / 2, left, count * rowHeight + extra),
    );
    svg.querySelector('.found').replaceChildren(shape('path', {d: d.join(''), fill: '#ffe27a'}));
  }
  showSettings();
}

// Where the figure with names has a row, from the top of the window.
function screenTopOf({map}, row) {
  const box = map.getBoundingClientRect();
  return box.top + (box.height * row) / samples.length;
}

// The page has its full height only once that figure has been in sight.
export function revealRow(row) {
  const figure = figures[figures.length - 1];
  figure.svg.parentNode.style.contentVisibility = 'visible';
  figure.map.focus({preventScroll: true});
  window.scrollBy(0, screenTopOf(figure, row) - window.innerHeight / 3);
}

function chooseRowAt(figure, y) {
  const [top, bottom] = [0, samples.length].map(row => screenTopOf(figure, row));
  const row = Math.floor((samples.length * (y - top)) / (bottom - top));
  if (samples[row] && window.getSelection().isCollapsed) choose(genomeAddress(row));
}

export function startTreeView() {
  const handlers = {
    cladogram: box => showView('shape', +box.checked),
    log: box => showScale(+box.checked),
    support: input =>
      all('.supports text').forEach(text => setShown(text, +text.textContent >= +input.value)),
  };
  byId('tree-controls').oninput = ({target}) => {
    handlers[target.id](target);
    showSettings();
  };
  byId('support').parentNode.hidden = data.nodes.every(([, , , support]) => support === null);
  figures.forEach((figure, n) => {
    const {svg} = figure;
    const saving = saveFigureButton(svg, n === 0 && figures.length > 1 ? 'overview' : 'tree');
    if (n === 0) byId('tree-controls').append(saving);
    else svg.parentNode.before(element('div', {class: 'toolbar'}, saving));
    svg.onclick = ({clientY}) => chooseRowAt(figure, clientY);
    limitShrinking(svg);
    addPairTip(figure);
  });
  onChange(['column'], () => showView('column', state.column));
  onChange(['clustering'], showClusters);
  onChange(['found', 'choice', 'clustering'], highlight);
}
