// The page's script is the text of these functions. So each is exported, and uses only the others.
/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

type Row = HTMLTableRowElement;

export function valueIn(row: Row, column: number): string {
  const cell = row.cells[column];
  return cell.getAttribute('data-value') ?? cell.textContent;
}

/** Empty cells come last in either direction. */
export function sortedRows(rows: readonly Row[], heading: HTMLTableCellElement): Row[] {
  const sign = heading.ariaSort === 'descending' ? -1 : 1;
  const { compare } = new Intl.Collator('en', { numeric: true });
  const numeric = heading.hasAttribute('data-numeric');
  const keyed = rows.map((row) => ({ row, key: valueIn(row, heading.cellIndex) }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === '' || b === '') return Number(a === '') - Number(b === '');
    return sign * (numeric ? Number(a) - Number(b) : compare(a, b));
  });
  return keyed.map(({ row }) => row);
}

export function searchedText(row: Row, known: Map<Row, string>): string {
  if (!known.has(row)) {
    const cells = Array.from(row.cells, (cell) => cell.textContent);
    known.set(row, cells.join(' ').toLowerCase());
  }
  return known.get(row)!;
}

export function filteredRows(rows: readonly Row[], box: Element, texts: Map<Row, string>): Row[] {
  const words = box.querySelector('input')?.value.toLowerCase().match(/\S+/g) ?? [];
  const menus = [...box.querySelectorAll<HTMLSelectElement>('[data-column]')].filter(
    ({ value }) => value !== '',
  );
  return rows.filter(
    (row) =>
      menus.every(({ value, dataset }) => valueIn(row, Number(dataset.column)) === value) &&
      words.every((word) => searchedText(row, texts).includes(word)),
  );
}

/** The columns under each cell of the first row of headings, which are never parted. */
export function bundlesOf(table: HTMLTableElement): number[][] {
  let next = 0;
  return Array.from(table.rows[0].cells, ({ colSpan }) =>
    Array.from({ length: colSpan }, () => next++),
  );
}

/** The columns of each part of a table that has `room` pixels. Every part has the key columns. */
export function partsOf(table: HTMLTableElement, room: number): number[][] {
  const headings = [...table.querySelectorAll<HTMLTableCellElement>('th[scope=col]')];
  const widths = headings.map((heading) => heading.getBoundingClientRect().width);
  const widthOf = (columns: number[]): number =>
    columns.reduce((total, column) => total + widths[column], 0);
  const all = [...headings.keys()];
  const keys = all.filter((column) => headings[column].hasAttribute('data-key'));
  // Keys that leave no room would give a part for each column; scrolling is better then.
  if (widthOf(all) <= room + 0.5 || widthOf(keys) > 0.7 * room) return [all];
  const parts = [[...keys]];
  for (const bundle of bundlesOf(table).filter(([first]) => !keys.includes(first))) {
    const last = parts.at(-1)!;
    const isFull = last.length > keys.length && widthOf([...last, ...bundle]) > room;
    if (isFull) parts.push([...keys, ...bundle]);
    else last.push(...bundle);
  }
  return parts;
}

export function showColumns(table: HTMLTableElement, isShown: (column: number) => boolean): void {
  const bundles = bundlesOf(table);
  for (const [index, { cells }] of [...table.rows].entries()) {
    for (const [at, cell] of [...cells].entries()) {
      cell.hidden = !isShown(index === 0 ? bundles[at][0] : at);
    }
  }
}

/** A table that is too wide goes on below, in copies that show its other columns. */
export function fitTable(box: HTMLElement): void {
  const frame = box.querySelector('.scroll')!;
  const [table, ...copies] = frame.querySelectorAll('table');
  for (const copy of copies) copy.remove();
  showColumns(table, () => true);
  const [first, ...others] = partsOf(table, frame.clientWidth);
  for (const columns of others) {
    const copy = table.cloneNode(true) as HTMLTableElement;
    copy.ariaLabel = `${table.ariaLabel}, continued`;
    showColumns(copy, (column) => columns.includes(column));
    frame.append(copy);
  }
  showColumns(table, (column) => first.includes(column));
}

/** Calls back once the box is first laid out, which is when it comes into view, and at each new width. */
export function watchWidth(box: HTMLElement, changed: () => void): void {
  let width = 0;
  const observer = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width === width) return;
    width = contentRect.width;
    // A change of size within the observer's own call is reported as an error.
    requestAnimationFrame(changed);
  });
  observer.observe(box);
}

/** A copy's heading is made anew by sorting, so the keyboard would lose its place. */
export function focusHeading(box: HTMLElement, part: number, column: number): void {
  const selector = `th[scope=col]:nth-child(${column + 1}):not([hidden]) button`;
  const table = box.querySelectorAll('table')[part];
  const button = table?.querySelector<HTMLElement>(selector) ?? box.querySelector(selector);
  button?.focus({ preventScroll: true });
}

export function showPage(box: HTMLElement, rows: readonly Row[], page: number): void {
  const size = Number(box.querySelector<HTMLSelectElement>('.pager select')?.value ?? rows.length);
  const [from, to] = [page * size, Math.min((page + 1) * size, rows.length)];
  box.querySelector('tbody')!.replaceChildren(...rows.slice(from, to));
  const [first, last, all] = [from + 1, to, rows.length].map((row) => row.toLocaleString('en-US'));
  const output = box.querySelector('output');
  if (output) output.value = to > 0 ? `Rows ${first} to ${last} of ${all}` : 'No row matches';
  for (const button of box.querySelectorAll<HTMLButtonElement>('[data-turn]')) {
    button.disabled = button.dataset.turn === '1' ? to === rows.length : page === 0;
  }
}

export function activateTable(box: HTMLElement): void {
  const template = box.querySelector('template')!;
  const headings = box.querySelectorAll<HTMLTableCellElement>('th[scope=col]');
  const texts = new Map<Row, string>();
  let rows = [...box.querySelector('tbody')!.rows, ...template.content.querySelectorAll('tr')];
  // Or each copy of the table would take these rows along.
  template.remove();
  let matching = rows;
  let page = 0;
  const turnTo = (wanted: number): void => {
    page = wanted;
    showPage(box, matching, page);
    fitTable(box);
  };
  const refresh = (): void => {
    matching = filteredRows(rows, box, texts);
    turnTo(0);
  };
  box.addEventListener('click', ({ target }) => {
    const clicked = (target as Element).closest<HTMLTableCellElement>('th[scope=col]');
    if (clicked === null) return;
    const part = [...box.querySelectorAll('table')].indexOf(clicked.closest('table')!);
    const heading = headings[clicked.cellIndex];
    const order = heading.ariaSort === 'ascending' ? 'descending' : 'ascending';
    for (const other of headings) other.ariaSort = other === heading ? order : null;
    rows = sortedRows(rows, heading);
    refresh();
    focusHeading(box, part, heading.cellIndex);
  });
  for (const button of box.querySelectorAll<HTMLElement>('[data-turn]')) {
    button.addEventListener('click', () => turnTo(page + Number(button.dataset.turn)));
  }
  box.addEventListener('input', refresh);
  showPage(box, matching, page);
  watchWidth(box, () => fitTable(box));
}

/** A link to a folded part unfolds it. */
export function unfoldTarget(event: Event): void {
  const link = (event.target as Element).closest<HTMLAnchorElement>('a[href^="#"]');
  const target = link && document.getElementById(link.hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
}

export function start(): void {
  document.querySelectorAll<HTMLElement>('.table').forEach(activateTable);
  document.addEventListener('click', unfoldTarget);
}
