// Elements, and numbers in words. Text enters the page only as text nodes, never as markup.

export const byId = id => document.getElementById(id);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

// An attribute that is a function is a handler. A child is a node or text; a false one is left out.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node[name] = value;
    else if (value !== undefined) node.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child || child === 0) node.append(child);
  return node;
}

export function element(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

const svgNamespace = document.querySelector('svg').namespaceURI;

export function shape(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(svgNamespace, tag), attributes, children);
}

export function button(text, onclick) {
  return element('button', {type: 'button', onclick}, text);
}

const wholeFormat = new Intl.NumberFormat('en', {maximumFractionDigits: 0});
const shortFormat = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});
const exactFormat = new Intl.NumberFormat('en', {maximumSignificantDigits: 15, useGrouping: false});

// For reading: three digits, or all the whole ones, and never an exponent.
export function numeral(value) {
  return (value >= 100 ? wholeFormat : shortFormat).format(value);
}

export const exactNumeral = value => exactFormat.format(value);

// As in "1 SNP", "2 SNPs" and "0.01 substitutions per site".
export function counted(value, plural, format = numeral) {
  return `${format(value)} ${value === 1 ? plural.replace(/s\b/, '') : plural}`;
}

export const capitalised = text => text[0].toUpperCase() + text.slice(1);

// A Map from each key to its items, in their order.
export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

// SC2 comes before SC10.
export const naturalOrder = new Intl.Collator('en', {numeric: true}).compare;
