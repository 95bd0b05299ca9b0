// Places the nodes of a forest in the plane. Each subtree first gets a wedge in proportion to its
// leaves, which keeps edges from crossing. Stress majorization (Gansner, Koren and North) then
// brings each distance in the plane near that along the edges, which spreads the nodes evenly.
//
// Cost: the square of the nodes for each round.

const ROUNDS = 60;
const SEPARATIONS = 10;
const CLEARANCE = 14; // between two circles
const APART = 130; // two trees of the forest, as if an edge joined them

// The nodes from the start outwards, each with its `parent` and the `length` of the edge to it.
function walk(start) {
  const steps = [{node: start, parent: null, length: 0, distance: 0}];
  for (const step of steps) {
    for (const {other, length} of step.node.ties) {
      if (!step.parent || other !== step.parent.node) {
        steps.push({node: other, parent: step, length, distance: step.distance + length});
      }
    }
  }
  return steps;
}

function tie(a, b, length) {
  a.ties.push({other: b, length});
  b.ties.push({other: a, length});
}

function spreadInWedges(steps) {
  for (const step of [...steps].reverse()) {
    step.leaves = step.leaves || 1;
    if (step.parent) step.parent.leaves = (step.parent.leaves || 0) + step.leaves;
  }
  for (const step of steps) {
    const {parent} = step;
    step.next = parent ? parent.next : 0; // where the wedge of its next child begins
    const angle = (2 * Math.PI * (step.next + step.leaves / 2)) / steps[0].leaves;
    step.node.x = parent ? parent.node.x + step.length * Math.cos(angle) : 0;
    step.node.y = parent ? parent.node.y + step.length * Math.sin(angle) : 0;
    if (parent) parent.next += step.leaves;
  }
}

function relax(node, steps) {
  let [x, y, total] = [0, 0, 0];
  for (let n = 1; n < steps.length; n++) {
    const {node: other, distance} = steps[n];
    const [dx, dy] = [node.x - other.x, node.y - other.y];
    const stretch = distance / (Math.sqrt(dx * dx + dy * dy) || 1);
    const weight = 1 / (distance * distance);
    x += weight * (other.x + stretch * dx);
    y += weight * (other.y + stretch * dy);
    total += weight;
  }
  if (total > 0) Object.assign(node, {x: x / total, y: y / total});
}

// The stress knows nothing of edges, and may leave a leaf on one. So the leaves of a node fan out
// in the angles between its other edges, each in turn in the angle that has the most room left.
function fanLeaves(node) {
  const isLeaf = ({other}) => other.ties.length === 1;
  const angles = node.ties
    .filter(edge => !isLeaf(edge))
    .map(({other}) => Math.atan2(other.y - node.y, other.x - node.x))
    .sort((a, b) => a - b);
  if (angles.length === 0) return;
  const gaps = angles.map((start, n) => ({
    start,
    size: (n + 1 < angles.length ? angles[n + 1] : angles[0] + 2 * Math.PI) - start,
    leaves: [],
  }));
  const roomIn = gap => gap.size / (gap.leaves.length + 2);
  for (const leaf of node.ties.filter(isLeaf)) {
    gaps.reduce((best, gap) => (roomIn(gap) > roomIn(best) ? gap : best)).leaves.push(leaf);
  }
  for (const {start, size, leaves} of gaps) {
    leaves.forEach(({other, length}, n) => {
      const angle = start + (size * (n + 1)) / (leaves.length + 1);
      Object.assign(other, {
        x: node.x + length * Math.cos(angle),
        y: node.y + length * Math.sin(angle),
      });
    });
  }
}

// Pushes each two circles that touch apart, by halves.
function separate(nodes) {
  nodes.forEach((a, n) => {
    for (let m = 0; m < n; m++) {
      const b = nodes[m];
      const distance = Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2) || 1;
      const push = (a.radius + b.radius + CLEARANCE - distance) / (2 * distance);
      if (push <= 0) continue;
      const [dx, dy] = [push * (a.x - b.x), push * (a.y - b.y)];
      Object.assign(a, {x: a.x + dx, y: a.y + dy});
      Object.assign(b, {x: b.x - dx, y: b.y - dy});
    }
  });
}

// Turns the drawing so that it is wider than high.
function layFlat(nodes) {
  const mean = valueOf => nodes.reduce((sum, node) => sum + valueOf(node), 0) / nodes.length;
  const [midX, midY] = [mean(node => node.x), mean(node => node.y)];
  const angle =
    Math.atan2(
      2 * mean(({x, y}) => (x - midX) * (y - midY)),
      mean(({x, y}) => (x - midX) ** 2 - (y - midY) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  nodes.forEach(node =>
    Object.assign(node, {
      x: node.x * cos + node.y * sin,
      y: node.y * cos - node.x * sin,
    }),
  );
}

// Sets `x` and `y` of each node, which has a `radius`. An edge has the nodes `a` and `b`, and
// the `length` to aim for.
export function layOut(nodes, edges) {
  nodes.forEach(node => {
    node.ties = [];
  });
  edges.forEach(({a, b, length}) => tie(a, b, length));
  const reached = new Set();
  for (const node of nodes) {
    if (reached.has(node)) continue;
    walk(node).forEach(step => reached.add(step.node));
    if (node !== nodes[0]) tie(nodes[0], node, APART);
  }
  const walks = nodes.map(walk);
  const remoteness = steps => steps.reduce((sum, step) => sum + step.distance, 0);
  spreadInWedges(
    walks.reduce((best, steps) => (remoteness(steps) < remoteness(best) ? steps : best)),
  );
  for (let round = 0; round < ROUNDS; round++) nodes.forEach((node, n) => relax(node, walks[n]));
  nodes.filter(node => node.ties.length > 3).forEach(fanLeaves);
  for (let round = 0; round < SEPARATIONS; round++) separate(nodes);
  layFlat(nodes);
}
