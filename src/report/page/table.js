// A table that can be sorted, searched and saved. It shows a page of rows at a time, so a click
// takes no longer for thousands of them.
//
// A column has a `heading` and a function `value` of an item, which gives text, a number or null.
// That is what is sorted, searched and saved. It may also have:
//   cell      a function for what to show in its place, such as a link
//   words     a function for what else a search finds it by
//   isProse   its text may be wrapped
//   isHidden  it is only searched and saved
import {all, button, counted, element, exactNumeral, naturalOrder, numeral} from './dom.js';
import {saveTable} from './save.js';

const PAGE_SIZES = [15, 50, 200];

const isEmpty = value => value === null || value === undefined || value === '';

// Case does not matter, nor do the commas between thousands.
const searchable = text => text.toLowerCase().replace(/,(?=\d{3}\b)/g, '');

// Empty cells come last either way.
function compareCells(a, b, sign) {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) - isEmpty(b);
  return sign * (typeof a === 'number' ? a - b : naturalOrder(a, b));
}

// Previous and Next, which keep the focus when they can go no further.
export class Pager {
  constructor(onTurn) {
    this.first = 0;
    this.count = element('output');
    this.buttons = [
      ['Previous', -1],
      ['Next', 1],
    ].map(([text, step]) =>
      button(text, () => {
        const first = this.first + step * this.size;
        if (first < 0 || first >= this.total) return;
        this.first = first;
        onTurn();
      }),
    );
    this.elements = [...this.buttons, this.count];
  }

  pageOf(items, size, plural) {
    Object.assign(this, {size, total: items.length});
    if (this.first >= items.length) this.first = 0;
    const end = Math.min(this.first + size, items.length);
    const hasPages = items.length > size;
    const span = hasPages ? `${numeral(this.first + 1)} to ${numeral(end)} of ` : '';
    this.count.value = span + counted(items.length, plural);
    [this.first === 0, end === items.length].forEach((isLast, n) => {
      this.buttons[n].hidden = !hasPages;
      this.buttons[n].setAttribute('aria-disabled', isLast);
    });
    return items.slice(this.first, end);
  }
}

export class Table {
  // `plural` is what its items are. `nameOf` gives the name of its file.
  constructor(plural, nameOf) {
    this.plural = plural;
    this.order = null; // {key, sign}
    this.pager = new Pager(() => this.drawRows());
    this.search = element('input', {
      type: 'search',
      size: 16,
      placeholder: 'Search',
      'aria-label': `Search the ${plural}`,
      oninput: () => this.select(),
    });
    this.sizes = element(
      'select',
      {'aria-label': 'Rows on a page', oninput: () => this.select()},
      PAGE_SIZES.map(size => element('option', {value: size}, `${size} rows`)),
    );
    this.head = element('tr');
    this.body = element('tbody');
    this.element = element(
      'div',
      {class: 'listing'},
      element(
        'div',
        {class: 'toolbar'},
        this.search,
        button('Save as CSV', () => this.save(nameOf())),
        this.sizes,
        this.pager.elements,
      ),
      element(
        'div',
        {class: 'table', tabindex: 0},
        element('table', {'aria-label': plural}, element('thead', {}, this.head), this.body),
      ),
    );
  }

  // A column is left out if it is empty for every item.
  show(items, columns) {
    this.rows = items.map(item => ({item, values: columns.map(column => column.value(item))}));
    const hasAny = (index, fits) => this.rows.some(row => fits(row.values[index]));
    this.columns = columns
      .map((column, index) => ({
        ...column,
        index,
        isNumber: hasAny(index, value => typeof value === 'number'),
      }))
      .filter(({index}) => hasAny(index, value => !isEmpty(value)));
    this.shown = this.columns.filter(column => !column.isHidden);
    this.sizes.hidden = items.length <= PAGE_SIZES[0];
    this.element.hidden = items.length === 0;
    this.head.replaceChildren(
      ...this.shown.map(column =>
        element(
          'th',
          {scope: 'col', class: column.isNumber ? 'number' : undefined},
          button(column.heading, () => this.sortBy(column)),
        ),
      ),
    );
    this.select();
  }

  // Two columns may have one heading, since users name some.
  keyOf(column) {
    const twins = this.columns.filter(other => other.heading === column.heading);
    return `${twins.indexOf(column)} ${column.heading}`;
  }

  sortBy(column) {
    const key = this.keyOf(column);
    this.order = {key, sign: this.order && this.order.key === key ? -this.order.sign : 1};
    this.select();
  }

  textOf({item, values}) {
    const texts = this.columns.flatMap(({index, words}) => [values[index], words && words(item)]);
    return searchable(texts.join('\n'));
  }

  // The rows that have each word of the search in some cell, in the reader's order.
  select() {
    const words = searchable(this.search.value)
      .split(/\s+/)
      .filter(word => word);
    this.selected = this.rows.filter(row =>
      words.every(word => {
        row.text = row.text || this.textOf(row);
        return row.text.includes(word);
      }),
    );
    const sorted = this.order && this.shown.find(column => this.keyOf(column) === this.order.key);
    if (sorted) {
      const {index} = sorted;
      this.selected.sort((a, b) => compareCells(a.values[index], b.values[index], this.order.sign));
    }
    this.shown.forEach((column, n) => {
      const direction = column === sorted && (this.order.sign > 0 ? 'ascending' : 'descending');
      this.head.cells[n].setAttribute('aria-sort', direction || 'none');
    });
    this.pager.first = 0;
    this.drawRows();
  }

  drawRows() {
    const cellOf = (row, column) => {
      const value = row.values[column.index];
      const text = Number.isInteger(value)
        ? numeral(value)
        : column.isNumber && value && exactNumeral(value);
      const content = !isEmpty(value) && (column.cell ? column.cell(row.item) : text || value);
      return element(
        'td',
        {class: column.isNumber ? 'number' : column.isProse ? 'prose' : undefined},
        content,
      );
    };
    this.body.replaceChildren(
      ...this.pager.pageOf(this.selected, +this.sizes.value, this.plural).map(row =>
        element(
          'tr',
          {},
          this.shown.map(column => cellOf(row, column)),
        ),
      ),
    );
  }

  // All the pages of what the search has left.
  save(name) {
    const headings = this.columns.map(column => column.heading);
    saveTable(
      [headings, ...this.selected.map(row => this.columns.map(({index}) => row.values[index]))],
      name,
    );
  }
}

// Paper does not scroll, so a wide table is printed smaller. This is the width of A4, less margins.
const PAPER_WIDTH = 700;

window.addEventListener('beforeprint', () => {
  for (const table of all('table')) {
    table.style.setProperty('--print-zoom', Math.min(1, PAPER_WIDTH / table.offsetWidth));
  }
});
