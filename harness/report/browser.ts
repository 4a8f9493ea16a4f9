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
  const waiting = box.querySelector('template')!.content.querySelectorAll('tr');
  const headings = box.querySelectorAll<HTMLTableCellElement>('th[scope=col]');
  const texts = new Map<Row, string>();
  let rows = [...box.querySelector('tbody')!.rows, ...waiting];
  let matching = rows;
  let page = 0;
  const refresh = (): void => {
    matching = filteredRows(rows, box, texts);
    page = 0;
    showPage(box, matching, page);
  };
  for (const heading of headings) {
    heading.addEventListener('click', () => {
      const order = heading.ariaSort === 'ascending' ? 'descending' : 'ascending';
      for (const other of headings) other.ariaSort = other === heading ? order : null;
      rows = sortedRows(rows, heading);
      refresh();
    });
  }
  for (const button of box.querySelectorAll<HTMLElement>('[data-turn]')) {
    button.addEventListener('click', () => {
      page += Number(button.dataset.turn);
      showPage(box, matching, page);
    });
  }
  box.addEventListener('input', refresh);
  refresh();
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
