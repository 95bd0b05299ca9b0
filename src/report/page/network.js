// The minimum spanning network of a cluster: the very links that made it, so a bad sample hangs
// from its nearest sound genome and lies between no two. Identical genomes share a circle.
import {hasPrevious} from './clustering.js';
import {doubtMark, valueText} from './columns.js';
import {data, pairOf, samples} from './data.js';
import {counted, groupBy, naturalOrder, numeral, shape} from './dom.js';
import {ALARM, FONT, INK, Paints, figureOf, label, markedName, widthOf} from './drawing.js';
import {layOut} from './network_layout.js';
import {colouring, genomeAddress, state, thresholdText} from './state.js';

const MOST_CIRCLES = 120; // beyond that, the shortest links are drawn together too
const MOST_LEGEND = 12;
const PLAIN_PAINT = '#9cc3dd';

// In the order in which they are taken: between sound genomes, attachments, and between bad ones.
function linksOf(cluster) {
  const {threshold, clusterOf} = state.clustering;
  const within = links =>
    links.filter(
      ([a, b, length]) =>
        length <= threshold && clusterOf[a] === cluster && clusterOf[b] === cluster,
    );
  const links = within(data.links);
  const isBad = ([row]) => samples[row].isBad;
  return [
    ...links.filter(link => !isBad(link)),
    ...within(data.attachments),
    ...links.filter(isBad),
  ];
}

// Union and find. `join` says whether the two were apart.
function disjointSets() {
  const parents = new Map();
  const rootOf = row => {
    let root = row;
    while (parents.has(root)) root = parents.get(root);
    if (root !== row) parents.set(row, root);
    return root;
  };
  const join = (a, b) => rootOf(a) !== rootOf(b) && Boolean(parents.set(rootOf(a), rootOf(b)));
  return {rootOf, join};
}

// The `nodes` with their rows, the `edges` between them, and the longest link within a node.
function graphOf(cluster) {
  const spanned = disjointSets();
  const links = linksOf(cluster)
    .filter(([a, b]) => spanned.join(a, b))
    .sort((a, b) => a[2] - b[2]);
  const merged = disjointSets();
  let [circles, collapsed] = [cluster.rows.length, 0];
  const kept = links.filter(([a, b, length]) => {
    if (circles <= MOST_CIRCLES && (length > 0 || samples[a].isBad)) return true;
    merged.join(a, b);
    circles--;
    collapsed = length;
    return false;
  });
  const nodes = new Map(
    [...groupBy(cluster.rows, merged.rootOf)].map(([root, rows]) => [
      root,
      {
        rows,
        radius: Math.min(8 * Math.sqrt(rows.length), 20 + 4 * Math.log2(rows.length)),
        degree: 0,
      },
    ]),
  );
  const edges = kept.map(([a, b]) => ({
    a: nodes.get(merged.rootOf(a)),
    b: nodes.get(merged.rootOf(b)),
    pair: pairOf(a, b),
  }));
  return {nodes: [...nodes.values()], edges, collapsed};
}

// Lengths grow with the root of the values, and leave room around a node with many edges.
function setLengths(edges) {
  const greatest = Math.max(...edges.map(edge => edge.pair.value)) || 1;
  edges.forEach(({a, b}) => {
    a.degree++;
    b.degree++;
  });
  for (const edge of edges) {
    const {a, b, pair} = edge;
    edge.length =
      a.radius +
      b.radius +
      60 * Math.sqrt(pair.value / greatest) +
      Math.max(widthOf(valueText(pair)) + 24, 6 * Math.max(a.degree, b.degree));
  }
}

function drawSlices({x, y, radius, rows}, paints) {
  const column = colouring();
  const groups = [...groupBy(rows, row => column && column.groups[row])];
  const paintOf = group => (column ? paints.of(group) : PLAIN_PAINT);
  if (groups.length === 1)
    return [shape('circle', {cx: x, cy: y, r: radius, fill: paintOf(groups[0][0])})];
  const pointAt = share =>
    `${x + radius * Math.sin(2 * Math.PI * share)} ${y - radius * Math.cos(2 * Math.PI * share)}`;
  let end = 0;
  return groups.map(([group, some]) => {
    const start = end;
    end += some.length / rows.length;
    const arc = `A${radius} ${radius} 0 ${+(end - start > 0.5)} 1 ${pointAt(end)}`;
    return shape('path', {d: `M${x} ${y}L${pointAt(start)}${arc}z`, fill: paintOf(group)});
  });
}

const isNew = row => hasPrevious && !samples[row].earlier;

function drawNode(node, paints) {
  const {x, y, radius, rows, text, box} = node;
  const isBad = rows.every(row => samples[row].isBad);
  const ring = {cx: x, cy: y, fill: 'none', stroke: isBad ? ALARM : INK};
  return shape(
    'a',
    {href: genomeAddress(rows[0]), class: 'node'},
    shape('title', {}, rows.map(markedName).join('\n')),
    drawSlices(node, paints),
    shape('circle', {...ring, r: radius, 'stroke-width': isBad ? 2.5 : 1}),
    rows.some(isNew) && shape('circle', {...ring, r: radius + 3}),
    box && label(box.left, (box.top + box.bottom) / 2, text, {fill: isBad ? ALARM : undefined}),
  );
}

function nameOf(rows) {
  const doubtful = rows.map(row => samples[row]).filter(sample => sample.doubt);
  return [
    samples[rows[0]].name,
    rows.length > 1 && `+${numeral(rows.length - 1)}`,
    ...new Set(doubtful.map(doubtMark)),
  ]
    .filter(part => part)
    .join(' ');
}

function boxAround(x, y, width, height) {
  return {left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2};
}

// A point of the line between two circles.
function pointOn({a, b}, share) {
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const along = (a.radius + share * (length - a.radius - b.radius)) / length;
  return [a.x + along * (b.x - a.x), a.y + along * (b.y - a.y)];
}

// Gives each edge the `box` of its value, and each node that of its name, on a side that is free. A
// name that would cover other text or a circle gets none. Returns the boxes of all that is drawn.
function placeLabels(nodes, edges) {
  edges.forEach(edge => {
    edge.box = boxAround(...pointOn(edge, 0.5), widthOf(valueText(edge.pair)) + 4, FONT);
  });
  const taken = [
    ...nodes.map(({x, y, radius}) => boxAround(x, y, 2 * radius, 2 * radius)),
    ...edges.map(edge => edge.box),
  ];
  const lines = edges.flatMap(edge =>
    [0.1, 0.25, 0.75, 0.9].map(share => boxAround(...pointOn(edge, share), 6, 6)),
  );
  const avoids = boxes => a =>
    boxes.every(
      b => a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top,
    );
  for (const node of nodes) {
    const {x, y, radius, rows} = node;
    node.text = nameOf(rows);
    const width = widthOf(node.text) / 1.05;
    const [dx, dy] = [radius + 5 + width / 2, radius + 4 + FONT / 2];
    const free = [
      [0, 1],
      [0, -1],
      [1, 0],
      [-1, 0],
      [0.9, 1],
      [-0.9, 1],
      [0.9, -1],
      [-0.9, -1],
    ]
      .map(([across, down]) => boxAround(x + across * dx, y + down * dy, width, FONT + 1))
      .filter(avoids(taken));
    node.box = free.find(avoids(lines)) || free[0];
    if (node.box) taken.push(node.box);
  }
  return taken;
}

function drawEdge({a, b, pair, box}) {
  return shape(
    'g',
    {class: 'edge'},
    shape('path', {d: `M${a.x} ${a.y}L${b.x} ${b.y}`, stroke: '#6b7583', 'stroke-width': 1.5}),
    shape('rect', {
      x: box.left,
      y: box.top,
      width: box.right - box.left,
      height: FONT,
      rx: 3,
      fill: '#fff',
    }),
    label((box.left + box.right) / 2, (box.top + box.bottom) / 2, valueText(pair), {
      'text-anchor': 'middle',
      'font-weight': 'bold',
    }),
  );
}

function legendOf(rows, paints) {
  const column = colouring();
  if (!column) return [];
  const groups = [...groupBy(rows, row => column.values[row])].sort(
    (a, b) => b[1].length - a[1].length,
  );
  const lines = groups
    .slice(0, MOST_LEGEND)
    .sort((a, b) => naturalOrder(a[0], b[0]))
    .map(([value, some]) => [
      paints.of(column.groups[some[0]]),
      `${column.heading}: ${value || 'none'} (${counted(some.length, 'genomes')})`,
    ]);
  const rest = groups.length - lines.length;
  return rest > 0 ? [...lines, `and ${counted(rest, 'rarer values')}`] : lines;
}

export function networkFigure(cluster) {
  const {nodes, edges, collapsed} = graphOf(cluster);
  setLengths(edges);
  layOut(nodes, edges);
  const boxes = placeLabels(nodes, edges);
  const [left, top] = ['left', 'top'].map(side => Math.min(...boxes.map(box => box[side])) - 6);
  const [right, bottom] = ['right', 'bottom'].map(
    side => Math.max(...boxes.map(box => box[side])) + 6,
  );
  const paints = new Paints('network');
  const key = [
    `Cluster ${cluster.number}, within ${thresholdText()}: minimum spanning network`,
    `The numbers on the lines are ${data.unit}.`,
    nodes.length < cluster.rows.length &&
      (collapsed > 0
        ? `To fit, some circles hold chains with links of up to ${counted(collapsed, data.unit)}.`
        : 'Genomes with no difference share a circle.'),
    nodes.some(node => !node.box) &&
      'Some circles have no room for a name; the report shows it under the pointer.',
    edges.some(edge => edge.pair.value === 0) &&
      'Genomes with a 0 between them may differ where one of them has no base.',
    cluster.rows.some(row => samples[row].doubt) &&
      '\u25b2 marks a circle with a bad sample, and \u25b3 one with many ambiguous bases.',
    cluster.rows.some(isNew) && 'A double ring has a genome that is new since the earlier table.',
    ...legendOf(cluster.rows, paints),
  ];
  return figureOf(
    key.filter(line => line),
    {width: right - left, height: bottom - top},
    [
      paints.definitions,
      shape(
        'g',
        {transform: `translate(${-left} ${-top})`},
        edges.map(drawEdge),
        nodes.map(node => drawNode(node, paints)),
      ),
    ],
  );
}
