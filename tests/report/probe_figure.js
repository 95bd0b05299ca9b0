// The figure of the whole tree, its controls and its tips.
import {
  check,
  checkSame,
  expectedPair,
  expectedText,
  parseSvg,
  savedBy,
  savedTable,
  shows,
} from './expected.js';
import {all, boxOf, byId, press, seen, textsOf, type} from './reader.js';

const figure = all('#tree svg, #names svg').pop();
const labels = all('.names text');
export const names = textsOf(labels);

function checkTip(x, y) {
  const [first, second, value, ...rest] = byId('tip').textContent.split('\n');
  check(!byId('tip').hidden, 'there is a tip');
  checkSame([first, second], [names[x], names[y]], 'the names in the tip');
  const pair = expectedPair(first, second);
  if (pair.value === null) {
    check(
      /^(not measured|[\d.]+ (ACS|.*per site).*)$/.test(value),
      'a pair with no value has none, or another unit',
    );
    return;
  }
  const [, number, unit] = value.match(/^(?:at least )?([\d.,]+) (.+)/);
  check(
    shows(number, pair.value) && byId('unit').textContent.startsWith(unit.slice(0, 3)),
    'the tip has the value and its unit',
  );
  const [own, other] = ['x', 'y'].map(side => Math.floor(100 * pair[`covered_${side}`]));
  check(
    !pair.covered_x || rest.pop().includes(`${own}% of the first, ${other}%`),
    'and the shares compared',
  );
}

function checkTips(map) {
  const box = boxOf(map);
  const stride = Math.ceil(names.length / 13);
  for (let x = 0; x < names.length; x += stride) {
    for (let y = names.length - 1; y >= 0; y -= stride) {
      map.dispatchEvent(
        new PointerEvent('pointermove', {
          clientX: box.left + ((y + 0.5) * box.width) / names.length,
          clientY: box.top + ((x + 0.5) * box.height) / names.length,
        }),
      );
      if (x !== y) checkTip(x, y);
    }
  }
  window.dispatchEvent(new Event('scroll'));
  check(byId('tip').hidden, 'a scroll takes the tip away');
  map.focus();
  press(map, 'ArrowDown');
  const start = names.indexOf(byId('tip').textContent);
  const step = start > 0 ? -1 : 1;
  press(map, step > 0 ? 'ArrowRight' : 'ArrowLeft');
  check(document.activeElement === map, 'the keyboard reaches the map');
  checkTip(start, start + step);
  press(map, 'Escape');
  check(byId('tip').hidden, 'Escape takes the tip away');
}

// From its baseline to the height of its capitals. Each browser pads its own box of a text
// otherwise.
function lettersBox(text) {
  const [start, end] = [
    text.getStartPositionOfChar(0),
    text.getEndPositionOfChar(text.getNumberOfChars() - 1),
  ];
  start.y -= 0.75 * parseFloat(getComputedStyle(text).fontSize);
  const [a, b] = [start, end].map(point => point.matrixTransform(text.getScreenCTM()));
  return {...new DOMRect(a.x, a.y, b.x - a.x, b.y - a.y).toJSON(), text: text.textContent};
}

export function checkNoOverlap(svg, what) {
  const boxes = seen('text', svg)
    .filter(text => text.textContent)
    .map(lettersBox)
    .sort((a, b) => a.top - b.top);
  boxes.forEach((a, n) => {
    for (let m = n + 1; m < boxes.length && boxes[m].top < a.bottom; m++) {
      check(
        boxes[m].left >= a.right || a.left >= boxes[m].right,
        `'${a.text}' overlaps '${boxes[m].text}' ${what}`,
      );
    }
  });
  const frame = boxOf(svg);
  check(
    boxes.every(box => box.left >= frame.left && box.right <= frame.right),
    `text is cut off ${what}`,
  );
}

export function checkSaved(svg, button) {
  checkSame(
    textsOf(all('text', parseSvg(savedBy(button)))),
    textsOf(seen('text', svg)),
    'the saved figure',
  );
}

// How far each leaf lies from the root; the guides to the names begin there.
function leafDepths() {
  const [guides] = seen('[data-view=shape] > path:first-child', figure);
  return guides
    .getAttribute('d')
    .match(/M[\d.]+/g)
    .map(move => +move.slice(1));
}

function checkShapes() {
  const depths = leafDepths().sort((a, b) => a - b);
  check(depths[depths.length - 1] - depths[1] > 30, 'the tree has not collapsed');
  check(
    /^[\d.,]+ \w/.test(seen('.scale text', figure)[0].textContent),
    'a phylogram has a scale with a unit',
  );
  type(byId('cladogram'), true, 'checked');
  check(new Set(leafDepths()).size === 1 && !seen('.scale').length, 'a cladogram has no lengths');
  checkNoOverlap(figure, 'in the cladogram');
  type(byId('cladogram'), false, 'checked');
}

function checkSupports() {
  const supports = textsOf(seen('.supports text'));
  type(byId('support'), 70);
  check(supports.length > 0, 'there are supports');
  checkSame(
    textsOf(seen('.supports text')),
    supports.filter(s => s >= 70),
    'the supports that stay',
  );
}

function checkScales() {
  const colours = () =>
    all('#cells path')
      .map(band => band.getAttribute('stroke'))
      .join();
  const linear = colours();
  type(byId('log'), true, 'checked');
  check(
    colours() !== linear && seen('.key text')[0].textContent.includes('log scale'),
    'the log scale recolours the cells',
  );
  type(byId('log'), false, 'checked');
  check(colours() === linear, 'the linear scale comes back');
}

function checkColumns() {
  const rows = savedTable('samples');
  [...byId('column').options].forEach((option, n) => {
    type(byId('column'), n, 'selectedIndex');
    const values = rows.map(row => row[option.textContent]).filter(value => value);
    const [heading, ...entries] = textsOf(seen('.legend text', figure));
    check(heading === option.textContent, 'the legend has the heading');
    check(
      new Set(entries).size === Math.min(new Set(values).size, 33),
      'the legend tells each group apart',
    );
    check(seen('.groups text', figure).length === values.length, 'each row has its value');
    checkNoOverlap(figure, `under ${heading}`);
  });
}

function checkFound() {
  const row = names.length - 2;
  type(byId('search'), names[row].toUpperCase());
  const [mark, label] = [figure.querySelector('.found path'), labels[row]].map(boxOf);
  const middle = (label.top + label.bottom) / 2;
  check(
    mark.top < middle && middle < mark.bottom && mark.height < 3 * label.height,
    'Find marks the row',
  );
  type(byId('search'), '');
}

export function checkFigure() {
  const ownTexts = seen('text', figure).filter(text => !text.closest('.clusters, .settings'));
  checkSame(textsOf(all('text', parseSvg(expectedText('figure')))), textsOf(ownTexts), '--figure');
  check(
    labels.every(label => boxOf(label).height >= 9) || window.innerWidth < 700,
    'the names can be read',
  );
  all('.map').forEach(checkTips);
  checkShapes();
  checkSupports();
  checkScales();
  checkColumns();
  checkFound();
  check(
    figure.querySelector('.settings').textContent.includes(`within ${byId('threshold').value} `),
    'the figure names its threshold',
  );
  const buttons = all('#tree button, #names button');
  all('#tree svg, #names svg').forEach((svg, n) => checkSaved(svg, buttons[n]));
}
