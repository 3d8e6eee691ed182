// Tables that sort and filter. Only one page of rows is in the document at a time.

const PAGE_ROWS = 100;

/** With `onPick`, a row can be chosen by the pointer or the keyboard; the card then has pick(row). */
function tableCard(title, table, onPick) {
  const isEmpty = (cell) => cell === null || cell === '';
  // In a table of finished jobs, a bound only repeats the value, and the state says nothing.
  const repeats = ({name, cells}, at) => onPick && ['bound', 'lower', 'upper'].includes(name) &&
    table.columns.slice(0, at).some((other) => other.cells.every((cell, row) => cell === cells[row]));
  const isMute = ({name, cells}) => onPick && name === 'state' && cells.every((cell) => cell === 'finished');
  const columns = table.columns.filter((column, at) => !column.cells.every(isEmpty) && !repeats(column, at) && !isMute(column));
  const count = table.columns[0]?.cells.length ?? 0;
  const isNumeric = columns.map((column) => column.cells.some((cell) => typeof cell === 'number'));
  const view = {filter: '', column: -1, direction: 1, page: 0, picked: -1};
  const [scroll, pager] = [html('div', {class: 'scroll'}), html('span', {class: 'faint'})];
  let texts = null;
  let rows = upTo(count);

  const arrange = (change) => {
    Object.assign(view, {page: 0}, change);
    texts ??= upTo(count).map((row) => columns.map((column) => column.cells[row] ?? '').join(' ').toLowerCase());
    const words = view.filter.toLowerCase().split(' ');
    rows = upTo(count).filter((row) => words.every((word) => texts[row].includes(word)));
    if (view.column >= 0) {
      const {cells} = columns[view.column];
      const collator = new Intl.Collator('en', {numeric: true});
      const compare = typeof cells.find((cell) => !isEmpty(cell)) === 'string' ? collator.compare : (a, b) => a - b;
      rows.sort((a, b) => isEmpty(cells[a]) - isEmpty(cells[b]) || view.direction * compare(cells[a], cells[b]));
    }
    show();
  };
  const pick = (row) => {
    view.picked = row;
    for (const line of scroll.querySelectorAll('tbody tr')) line.setAttribute('aria-selected', Number(line.dataset.row) === row);
    onPick(row);
  };
  const act = (action) => ({tabindex: 0, onclick: action, onkeydown: (event) => event.key === 'Enter' && action()});
  const show = () => {
    const first = view.page * PAGE_ROWS;
    const shown = rows.slice(first, first + PAGE_ROWS);
    const heads = columns.map((column, at) => html('th', {
      class: isNumeric[at] && 'number', 'aria-sort': view.column === at && (view.direction > 0 ? 'ascending' : 'descending'),
      ...act(() => arrange({column: at, direction: view.column === at ? -view.direction : 1}))}, column.name));
    const line = (row) => html('tr', onPick ? {'data-row': row, 'aria-selected': String(row === view.picked), ...act(() => pick(row))} : {},
      columns.map(({name, cells}, at) => html('td', {class: isNumeric[at] ? 'number' : tone(name, cells[row]), title: cells[row] ?? ''},
                                             short(cells[row], name === 'seconds' || name === 'gap' ? 3 : 7))));
    scroll.replaceChildren(html('table', {class: onPick && 'choices'}, html('thead', {}, html('tr', {}, heads)), html('tbody', {}, shown.map(line))));
    const turn = (label, step, can) => rows.length > PAGE_ROWS && html('button', {disabled: !can && '', onclick: () => { view.page += step; show(); }}, label);
    const cut = table.rows > count ? ` (the first of ${table.rows}; coppice show --json gives all)` : '';
    const place = rows.length > PAGE_ROWS ? ` ${first + 1}\u2013${first + shown.length} of ${rows.length} ` : plural(rows.length, 'row');
    pager.replaceChildren(html('span', {}, turn('previous', -1, first > 0), place, turn('next', 1, first + PAGE_ROWS < rows.length), cut));
  };
  show();
  const filter = count > 12 && html('input', {
    type: 'search', placeholder: 'filter', 'aria-label': `filter ${title}`, oninput: () => arrange({filter: filter.value})});
  const card = html('section', {class: `card${columns.length > 5 ? ' wide' : ''}`}, html('div', {class: 'bar'}, html('h3', {}, title), filter, pager), scroll);
  return Object.assign(card, {pick});
}
