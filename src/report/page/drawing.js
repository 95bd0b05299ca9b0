// What the figures of a chosen genome or cluster share. All lengths are in pixels.
import {doubtMark} from './columns.js';
import {data, samples} from './data.js';
import {shape} from './dom.js';
import {genomeAddress} from './state.js';

export const INK = '#1c2430';
export const ALARM = '#b3261e';
const MARGIN = 12;
export const FONT = 12;
const LINE = 17;

const LEAST_ZOOM = 0.75;
const FAMILY = 'Helvetica, Arial, sans-serif';

const ruler = document.createElement('canvas').getContext('2d');
ruler.font = `${FONT}px ${FAMILY}`;

// With room for bold letters, and for the font of another program that opens the saved figure.
export const widthOf = text => 1.1 * ruler.measureText(text).width;

export const widest = texts => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

// `y` is the middle of the line.
export function label(x, y, text, attributes = {}) {
  return shape('text', {x: x.toFixed(1), y: (y + 0.35 * FONT).toFixed(1), ...attributes}, text);
}

export const boxPath = (x, y, width, height) => `M${x} ${y}h${width}v${height}h${-width}z`;

export function markedName(row) {
  const sample = samples[row];
  return sample.doubt ? `${sample.name} ${doubtMark(sample)} ${sample.doubt}` : sample.name;
}

export function nameLabel(x, y, row, attributes = {}) {
  const {name, doubt, reason} = samples[row];
  return shape(
    'a',
    {href: genomeAddress(row)},
    doubt && shape('title', {}, reason),
    label(
      x,
      y,
      [name, doubt && shape('tspan', {fill: ALARM}, markedName(row).slice(name.length))],
      attributes,
    ),
  );
}

// The paints of the groups of the metadata, as the main figure has them. `name` sets the stripes of
// one figure apart from those of another.
export class Paints {
  constructor(name) {
    this.name = name;
    this.definitions = shape('defs');
  }

  of(group) {
    const [colour = '#fff', stripeColour, stripes] = data.marks[group] || [];
    const id = `${this.name}-stripes-${group}`;
    if (!stripes) return colour;
    if (!this.definitions.querySelector(`#${id}`)) {
      const width = 10 / stripes;
      this.definitions.append(
        shape(
          'pattern',
          {id, width, height: 10, patternUnits: 'userSpaceOnUse'},
          shape('rect', {width, height: 10, fill: colour}),
          shape('rect', {width: 0.3 * width, height: 10, fill: stripeColour}),
        ),
      );
    }
    return `url(#${id})`;
  }
}

// A figure shrinks to fit the window while it can be read. In a narrower one it scrolls.
export function limitShrinking(svg) {
  svg.style.minWidth = `${Math.ceil(LEAST_ZOOM * svg.getAttribute('width'))}px`;
  return svg;
}

export function swatch(x, y, fill) {
  return shape('rect', {x, y: y - 6, width: 14, height: 12, fill, stroke: '#aab2bd'});
}

// A figure of this size, under the lines of its key. A line is text, or [paint, text].
export function figureOf(key, {width, height}, parts) {
  const texts = key.map(line => (Array.isArray(line) ? line[1] : line));
  const top = MARGIN + LINE * key.length + 8;
  const size = {
    width: Math.ceil(Math.max(width, widest(texts) + 20) + 2 * MARGIN),
    height: Math.ceil(top + height + MARGIN),
  };
  const svg = shape(
    'svg',
    {
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      role: 'group',
      'aria-label': texts[0],
      fill: INK,
      'font-family': FAMILY,
      'font-size': FONT,
    },
    shape('rect', {width: '100%', height: '100%', fill: '#fff'}),
    shape(
      'g',
      {class: 'key'},
      key.flatMap((line, n) => {
        const y = MARGIN + LINE * (n + 0.5);
        return Array.isArray(line)
          ? [swatch(MARGIN, y, line[0]), label(MARGIN + 20, y, texts[n])]
          : [label(MARGIN, y, line, {'font-weight': n === 0 ? 'bold' : undefined})];
      }),
    ),
    shape('g', {transform: `translate(${MARGIN} ${top})`}, parts),
  );
  return limitShrinking(svg);
}
