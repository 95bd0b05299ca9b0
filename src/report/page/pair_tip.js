// The values of the cell of a heat map that the pointer is on, or that the arrow keys have moved
// to.
import {data, pairOf, samples} from './data.js';
import {byId, counted, exactNumeral, shape} from './dom.js';
import {choose, genomeAddress} from './state.js';

const MAP_SIZE = Math.ceil(samples.length / data.stride);

const KEY_MOVES = {ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0]};

function describePair(first, second) {
  if (first === second) return [samples[first].name];
  const {value, unit, isUnsure, covered = null, otherCovered, ani, aai} = pairOf(first, second);
  const lines = [
    samples[first].name,
    samples[second].name,
    value === null ? 'not measured' : `${isUnsure ? 'at least ' : ''}${counted(value, unit)}`,
    (ani || aai) && `${ani ? 'ANI' : 'AAI'} ${exactNumeral(ani || aai)}%`,
    covered !== null && `compared: ${covered}% of the first, ${otherCovered}% of the second`,
  ];
  return lines.filter(line => line);
}

function showTip([row, column], x, y) {
  const tip = byId('tip');
  tip.textContent = describePair(row * data.stride, column * data.stride).join('\n');
  Object.assign(tip.style, {left: 0, top: 0});
  tip.hidden = false;
  tip.style.left = `${Math.max(0, x - tip.offsetWidth - 12)}px`;
  tip.style.top = `${y > tip.offsetHeight + 12 ? y - tip.offsetHeight - 12 : y + 20}px`;
}

const hideTip = () => {
  byId('tip').hidden = true;
};

const clampCell = cell => Math.max(0, Math.min(MAP_SIZE - 1, Math.floor(cell)));

// `figure` is one of tree_view.js.
export function addPairTip({svg, map, left, top, cellWidth, rowHeight}) {
  const [width, height] = [cellWidth * data.stride, rowHeight * data.stride];
  const cursor = svg.appendChild(
    shape('rect', {
      class: 'cursor',
      width,
      height,
      fill: 'none',
      stroke: '#e0007a',
      'stroke-width': 2,
      visibility: 'hidden',
    }),
  );
  let keyed = null; // the cell of the keys, while they are in use

  function followKeys() {
    const box = cursor.getBoundingClientRect();
    if (keyed && box.bottom > 0 && box.top < window.innerHeight) showTip(keyed, box.left, box.top);
    else hideTip();
  }

  function leave() {
    keyed = null;
    cursor.setAttribute('visibility', 'hidden');
    hideTip();
  }

  function moveTo(cell) {
    keyed = cell.map(clampCell);
    cursor.setAttribute('x', left + keyed[1] * width);
    cursor.setAttribute('y', top + keyed[0] * height);
    cursor.setAttribute('visibility', 'visible');
    cursor.scrollIntoView({block: 'nearest', inline: 'nearest'});
    followKeys();
  }

  // On the diagonal, a third of the way down the window.
  function firstCell() {
    const box = map.getBoundingClientRect();
    const row = clampCell((MAP_SIZE * (window.innerHeight / 3 - box.top)) / box.height);
    return [row, row];
  }

  map.onpointermove = ({clientX, clientY}) => {
    const box = map.getBoundingClientRect();
    const shares = [(clientY - box.top) / box.height, (clientX - box.left) / box.width];
    showTip(
      shares.map(share => clampCell((share * samples.length) / data.stride)),
      clientX,
      clientY,
    );
  };
  map.onpointerleave = hideTip;
  map.onblur = leave;
  map.onkeydown = event => {
    const move = KEY_MOVES[event.key];
    const step = event.shiftKey ? 10 : 1;
    if (move) moveTo(keyed ? keyed.map((place, n) => place + step * move[n]) : firstCell());
    else if (event.key === 'Enter' && keyed) choose(genomeAddress(keyed[0] * data.stride));
    else if (event.key === 'Escape') leave();
    if (move) event.preventDefault();
  };
  map.setAttribute('tabindex', 0);
  map.setAttribute(
    'aria-label',
    'The heat map. Arrow keys go from pair to pair, and Enter chooses a genome.',
  );
  svg.setAttribute('role', 'group');

  // After a scroll, another cell lies under the pointer.
  window.addEventListener(
    'scroll',
    () => (document.activeElement === map ? followKeys() : null),
    true,
  );
}

window.addEventListener('scroll', hideTip, true);
