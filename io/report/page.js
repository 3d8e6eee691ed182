// The page: totals, the table of a batch, one job's result and figures, and the sittings.

const data = JSON.parse(document.getElementById('data').textContent);
const isTable = (value) => value !== null && typeof value === 'object';
function figureCard(figure) {
  if ('graph' in figure) return graphCard(figure, data.graphs[figure.graph]);
  return 'starts' in figure ? ganttCard(figure) : chartCard(figure);
}

function facts(result) {
  const isExact = new Map(result).get('status') === 'exact';
  const saysNothing = (key, value) => key === 'job' || (key.startsWith('jobs_') && value === 0) || (isExact && ['lower', 'upper'].includes(key));
  const shown = result.filter(([key, value]) => value !== null && !isTable(value) && !saysNothing(key, value));
  return html('dl', {class: 'facts'}, shown.map(([key, value]) => html('div', {},
    html('dt', {}, key === 'seconds' ? 'time' : key.replaceAll('_', ' ')),
    html('dd', {class: tone(key, value), title: value}, key === 'seconds' ? duration(value) : short(value, key === 'gap' ? 3 : 12)))));
}

function jobView({result, figures}) {
  const tables = result.filter(([, value]) => isTable(value) && value.rows > 0);
  return [facts(result), html('div', {class: 'cards'}, figures.map(figureCard), tables.map(([key, table]) => tableCard(key, table)))];
}

/** A card that makes itself anew whenever one of its controls changes `state`. */
function changingCard(state, make) {
  let card = null;
  const change = (news) => {
    const next = make(Object.assign(state, news), change);
    card?.replaceWith(next);
    card = next;
  };
  change({});
  return card;
}

function workersCard() {
  const names = ['all', ...data.sittings.map((_, at) => String(at + 1))];
  return changingCard({sitting: 0}, ({sitting}, change) => {
    const workers = new Map();
    for (const {seconds, workers: times} of sitting === 0 ? data.sittings : [data.sittings[sitting - 1]]) {
      for (const [rank, thread, busy] of times) {
        const before = workers.get(`${rank} ${thread}`) ?? {busy: 0, present: 0};
        workers.set(`${rank} ${thread}`, {rank, thread, busy: before.busy + busy, present: before.present + seconds});
      }
    }
    const list = [...workers.values()].sort((a, b) => a.rank - b.rank || a.thread - b.thread);
    const y = list.map(({busy, present}) => Math.min(100, 100 * busy / present));
    const notes = list.map(({rank, thread, busy, present}, at) =>
      `rank ${rank}, thread ${thread}\nbusy ${y[at].toFixed(1)}%: ${duration(busy)} of ${duration(present)}`);
    return chartCard({
      title: 'How busy each worker was', xLabel: 'worker (by rank, then thread)', yLabel: 'time with a task (%)',
      xRange: [0.4, list.length + 0.6], yRange: [0, 100], wholeX: true,
      series: [{shape: 'bars', x: list.map((_, at) => at + 1), y, notes}],
    }, data.sittings.length > 1 && choice('sitting', names, sitting, (chosen) => change({sitting: chosen})));
  });
}

/** Any number of the table against any other, with a line for each input if there are few. */
function comparisonCard(pick) {
  const cellsOf = (name) => data.table.columns.find((column) => column.name === name)?.cells;
  const numeric = data.table.columns.filter((column) => column.cells.some((cell) => typeof cell === 'number')).map((column) => column.name);
  const [xNames, yNames] = [['job number', ...numeric], numeric.filter((name) => !data.varied.includes(name))];
  const firstX = Math.max(0, xNames.findIndex((name) => data.varied.includes(name)));
  const goesWithX = (name) => cellsOf(name).some((cell, row) => cell !== null && cellsOf(xNames[firstX])[row] !== null);
  const firstY = firstX > 0 ? yNames.findIndex(goesWithX) : yNames.indexOf('seconds');
  return changingCard({x: firstX, y: Math.max(0, firstY)}, ({x, y}, change) => {
    const [names, inputs, ys] = [cellsOf('name'), cellsOf('input'), cellsOf(yNames[y])];
    const xs = cellsOf(xNames[x]) ?? names.map((_, row) => row + 1);
    const rows = upTo(names.length).filter((row) => xs[row] !== null && ys[row] !== null).sort((a, b) => xs[a] - xs[b]);
    const others = data.varied.filter((name) => name !== xNames[x]).map((name) => [name, cellsOf(name)]);
    const groups = new Map();
    for (const row of data.varied.includes(xNames[x]) ? rows : []) {
      const label = [inputs[row], ...others.filter(([, cells]) => (cells[row] ?? '') !== '').map(([name, cells]) => `${name}=${cells[row]}`)].join(' ');
      if (!groups.has(label)) groups.set(label, []);
      groups.get(label).push(row);
    }
    const seriesOf = (name, members, shape) => ({
      name, shape, x: members.map((row) => xs[row]), y: members.map((row) => ys[row]),
      notes: members.map((row) => names[row]), onPick: (at) => pick(members[at])});
    const hasLines = groups.size > 0 && groups.size <= PALETTE.length;
    const labelOf = (name) => (['seconds', 'time-limit'].includes(name) ? `${name === 'seconds' ? 'time' : name} (s)` : name);
    return chartCard({
      title: 'Jobs compared', xLabel: labelOf(xNames[x]), yLabel: labelOf(yNames[y]), wholeX: true,
      series: hasLines ? [...groups].map(([name, members]) => seriesOf(name, members, 'line')) : [seriesOf('', rows, 'points')],
    }, [choice('y', yNames, y, (chosen) => change({y: chosen})), choice('x', xNames, x, (chosen) => change({x: chosen}))]);
  });
}

function sittingsCard() {
  const column = (name, cellOf) => ({name, cells: data.sittings.map(cellOf)});
  const busy = ({workers, seconds}) => (workers.length === 0 ? null : Math.round(100 * workers.reduce((sum, [, , time]) => sum + time, 0) / workers.length / seconds));
  const card = tableCard('Sittings', {rows: data.sittings.length, columns: [
    column('#', (_, at) => at + 1),
    column('started (UTC)', ({started}) => started.slice(0, 16).replace('T', ' ')),
    ...['hosts', 'ranks', 'threads', 'seconds'].map((name) => column(name, (sitting) => sitting[name])),
    column('busy (%)', busy)]});
  card.classList.remove('wide');
  return card;
}

function batchView() {
  const detail = html('section', {id: 'job'});
  const table = tableCard('Results', data.table, (row) => {
    detail.replaceChildren(html('h2', {}, data.table.columns[0].cells[row]), ...jobView(data.jobs[row]));
  });
  table.pick(0);
  return [facts(data.totals), html('div', {id: 'results'}, table), detail, html('h2', {}, 'The whole batch'),
          html('div', {class: 'cards'}, comparisonCard(table.pick), data.figures.map(figureCard), workersCard(), sittingsCard())];
}

document.title = `${data.title} \u2013 Coppice`;
fill(document.querySelector('main'), {}, [
  html('h1', {}, data.title),
  html('div', {class: 'faint'}, `${data.sittings.at(-1).program} ${data.kind}, ${plural(data.sittings.length, 'sitting')}${data.live ? '; still running, as of its last checkpoint' : ''}`),
  data.table ? batchView() : [jobView(data.jobs[0]), html('h2', {}, 'The run'), html('div', {class: 'cards'}, workersCard(), sittingsCard())]]);
