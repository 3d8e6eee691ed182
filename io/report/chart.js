// Charts. A series is one path, however many points it has, and the pointer finds the nearest by arithmetic.

const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#8c6bb1', '#7f7f7f'];
const FRAME = {width: 620, height: 330, right: 18, top: 18, bottom: 44};

function makeAxis(values, isLog, {padding = 0, whole = false}) {
  const [forth, back] = isLog ? [Math.log10, (power) => 10 ** power] : [(x) => x, (x) => x];
  const known = values.filter((value) => value !== null).map(forth).filter(Number.isFinite);
  let [low, high] = known.length > 0 ? [least(known), most(known)] : [0, 1];
  const isFlat = high - low <= 1e-14 * Math.abs(high);
  const room = isFlat ? Math.abs(high) * 0.01 || 1 : (high - low) * padding;
  [low, high] = [low === 0 && !isLog ? 0 : low - room, high + room];
  const steps = (from, to, smallest) => {
    const unit = 10 ** Math.floor(Math.log10((to - from) / 6));
    const step = Math.max(smallest, [1, 2, 5, 10].map((factor) => factor * unit).find((size) => (to - from) / size <= 6.5));
    const first = Math.ceil(from / step - 1e-9);
    const count = Math.min(12, Math.floor(to / step + 1e-9) - first + 1);
    return upTo(count).map((at) => Number(((first + at) * step).toPrecision(15)));
  };
  const inDecades = () => upTo(4).flatMap((at) => [1, 2, 5].map((digit) => Number(`${digit}e${Math.floor(low) + at}`)))
    .filter((tick) => forth(tick) >= low && forth(tick) <= high);
  let ticks = isLog && high - low >= 0.8 ? inDecades() : steps(back(low), back(high), whole ? 1 : 0);
  if (isLog && high - low >= 3) ticks = steps(low, high, 1).map((power) => Number(`1e${power}`));
  return {ticks, share: (value) => (forth(value) - low) / (high - low), value: (share) => back(low + share * (high - low))};
}

const tickText = (value) => (Math.abs(value) >= 1e9 && Number(value.toPrecision(3)) === value ? value.toExponential() : short(value, 15));

/** The values that the y axis must hold, if only that part of the x axis is shown. */
function visibleValues(series, [from, to]) {
  return series.y.filter((_, at) => {
    if (series.shape === 'segments') return series.x[at | 1] >= from && series.x[at & ~1] <= to;
    const end = series.shape === 'stairs' ? series.x[at + 1] ?? series.x[at] : series.x[at];
    return end >= from && series.x[at] <= to;
  });
}

function drawSeries(series, colour, points, floor, barWidth) {
  const at = (point) => `${point.x.toFixed(1)} ${point.y.toFixed(1)}`;
  const dots = (chosen) => points.filter((point, index) => point && chosen(index)).map((point) => `M${at(point)}h0`).join('');
  const path = (d, width, stroke = colour, cap = 'round') =>
    svg('path', {class: 'series', d, fill: 'none', stroke, 'stroke-width': width, 'stroke-linecap': cap, 'stroke-linejoin': 'round'});
  if (series.shape === 'points') return path(dots(() => true), points.length > 500 ? 3 : 7);
  if (series.shape === 'bars') return path(points.map((point) => `M${at(point)}V${floor}`).join(''), barWidth, colour, 'butt');
  const d = points.map((point, index) => {
    if (!point) return '';
    if (!points[index - 1] || (series.shape === 'segments' && index % 2 === 0)) return `M${at(point)}h0`;
    return series.shape === 'stairs' ? `H${point.x.toFixed(1)}V${point.y.toFixed(1)}` : `L${at(point)}`;
  }).join('');
  if (points.length > (series.shape === 'segments' ? 160 : 60)) return path(d, 2);
  if (series.shape === 'segments') {
    const isOpen = (index) => !series.closed[index];
    return [path(d, 2), path(dots(isOpen), 6), path(dots(isOpen), 3.4, 'var(--card)'), path(dots((index) => !isOpen(index)), 6)];
  }
  return [path(d, 2), path(dots((index) => series.shape === 'line' || index === points.length - 1), 6)];
}

/** What lies closest to the pointer. Steps are measured along x, so that any place above or below one finds it. */
function nearestIn(chart, placed, pointer) {
  let best = {distance: Infinity};
  chart.series.forEach((series, number) => {
    const points = placed[number];
    const isSpan = series.shape === 'segments' || series.shape === 'stairs';
    for (let at = 0; at < points.length; at += series.shape === 'segments' ? 2 : 1) {
      const [from, next] = [points[at], (isSpan && points[at + 1]) || points[at]];
      if (!from) continue;
      const share = Math.max(0, Math.min(1, (pointer.x - from.x) / (next.x - from.x || Infinity)));
      const x = from.x + share * (next.x - from.x);
      const y = series.shape === 'segments' ? from.y + share * (next.y - from.y) : from.y;
      const distance = (x - pointer.x) ** 2 + (y - pointer.y) ** 2 * (series.shape === 'points' || series.shape === 'line' ? 1 : 1e-5);
      if (distance <= best.distance) best = {distance, series, at, x, y};
    }
  });
  return best.series && best;
}

function tipText(chart, {series, at}) {
  const note = series.notes?.[series.shape === 'segments' ? at / 2 : at];
  if (series.shape === 'bars') return note;
  if (series.shape === 'segments') {
    const values = [...new Set([series.y[at], series.y[at + 1]].map((value) => short(value, 12)))];
    return `${series.name}: ${values.join(' to ')}\n${note}`;
  }
  const lines = series.shape === 'stairs' ? chart.series.map((one) => `${one.name}: ${short(one.y[at], 12) || 'none yet'}`)
                                          : [`${chart.yLabel}: ${short(series.y[at], 12)}`];
  return [note, `${chart.xLabel}: ${short(series.x[at])}`, ...lines].filter(Boolean).join('\n');
}

let clips = 0;

function plot(chart, view, redraw) {
  const {width, height, right, top, bottom} = FRAME;
  const allX = chart.series.flatMap((series) => series.x);
  const hasDots = chart.series.some((series) => series.shape !== 'stairs');
  const xAxis = makeAxis(view.window ?? chart.xRange ?? (hasDots ? allX : [0, ...allX]), view.logX,
                         {padding: hasDots && !view.window && !chart.xRange ? 0.02 : 0, whole: allX.every(Number.isInteger) && chart.wholeX});
  const shown = chart.series.flatMap((series) => visibleValues(series, view.window ?? [-Infinity, Infinity]));
  const yAxis = makeAxis(chart.yRange ?? shown, view.logY,
                         {padding: chart.yRange ? 0 : 0.06, whole: shown.every(Number.isInteger) && most(shown) > least(shown)});
  const left = 34 + 7.5 * Math.max(2, most(yAxis.ticks.map((tick) => tickText(tick).length)));
  const [span, floor] = [width - left - right, height - bottom];
  const toX = (value) => left + span * xAxis.share(value);
  const toY = (value) => floor - (floor - top) * yAxis.share(value);
  const placed = chart.series.map((series) => series.x.map((x, at) => {
    const point = {x: toX(x), y: series.y[at] === null ? NaN : toY(series.y[at])};
    return Number.isFinite(point.x + point.y) ? point : null;
  }));

  const clip = `clip${++clips}`;
  const cursor = svg('circle', {r: 5, fill: 'none', stroke: 'var(--ink)', 'stroke-width': 1.5, visibility: 'hidden'});
  const band = svg('rect', {y: top, height: floor - top, width: 0, fill: 'var(--faint)', opacity: 0.2});
  let lastLabel = -Infinity;
  const drawing = svg('svg', {viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': chart.title},
    svg('clipPath', {id: clip}, svg('rect', {x: left - 4, y: top - 4, width: span + 8, height: floor - top + 8})),
    yAxis.ticks.map((tick) => [
      svg('path', {class: 'grid', d: `M${left} ${toY(tick)}h${span}`}),
      svg('text', {class: 'tick', x: left - 7, y: toY(tick) + 4, 'text-anchor': 'end'}, tickText(tick))]),
    xAxis.ticks.map((tick) => [
      svg('path', {class: 'axis', d: `M${toX(tick)} ${floor}v5`}),
      svg('text', {class: 'tick', x: toX(tick), y: floor + 18, 'text-anchor': 'middle'}, tickText(tick))]),
    svg('path', {class: 'axis', d: `M${left} ${top}V${floor}h${span}`}),
    svg('text', {class: 'label', x: left + span / 2, y: height - 5, 'text-anchor': 'middle'}, chart.xLabel),
    svg('text', {class: 'label', transform: `translate(13 ${(top + floor) / 2}) rotate(-90)`, 'text-anchor': 'middle'}, chart.yLabel),
    (chart.marks ?? []).filter((mark) => toX(mark.x) >= left && toX(mark.x) <= left + span).map((mark) => {
      const x = toX(mark.x);
      const hasRoom = x - lastLabel > 64;
      if (hasRoom) lastLabel = x;
      return [svg('path', {class: 'mark', d: `M${x} ${top - 3}V${floor}`}),
              hasRoom && svg('text', {x: Math.min(x, width - 34), y: top - 7, 'text-anchor': 'middle'}, mark.label)];
    }),
    svg('g', {'clip-path': `url(#${clip})`}, chart.series.map((series, number) => drawSeries(
      series, PALETTE[number % PALETTE.length], placed[number], floor, Math.max(1, Math.min(90, 0.8 * (toX(1) - toX(0))))))),
    band, cursor);

  let anchor = null;
  const pointerX = (event) => Math.max(left, Math.min(left + span, pointerIn(drawing, event).x));
  const leave = (event) => {
    anchor = null;
    fill(band, {width: 0}, []);
    fill(cursor, {visibility: 'hidden'}, []);
    showTip(event, '');
  };
  return fill(drawing, {
    onpointerdown: (event) => { anchor = pointerX(event); },
    onpointermove: (event) => {
      if (anchor !== null) fill(band, {x: Math.min(anchor, pointerX(event)), width: Math.abs(anchor - pointerX(event))}, []);
      const found = nearestIn(chart, placed, pointerIn(drawing, event));
      if (found) fill(cursor, {cx: found.x, cy: found.y, visibility: 'visible'}, []);
      showTip(event, found && tipText(chart, found));
    },
    onpointerup: (event) => {
      const ends = [anchor ?? pointerX(event), pointerX(event)].sort((a, b) => a - b);
      const found = nearestIn(chart, placed, pointerIn(drawing, event));
      leave(event);
      if (ends[1] - ends[0] > 6) redraw({window: ends.map((x) => xAxis.value((x - left) / span))});
      else if (found) found.series.onPick?.(found.at);
    },
    onpointerleave: leave,
  }, []);
}

/** Dragging over the chart zooms in. `controls` are further elements for its title bar. */
function chartCard(chart, controls = []) {
  const card = html('figure', {class: 'card chart'});
  const view = {logX: false, logY: chart.logY, window: null};
  const spansDecades = (axis) => {
    const values = chart.series.flatMap((series) => series[axis]).filter((value) => value !== null && value !== 0);
    return !chart.yRange && least(values) > 0 && most(values) > 50 * least(values);
  };
  const redraw = (change) => {
    Object.assign(view, change);
    const toggle = (key, axis) => (view[key] || spansDecades(axis)) && html('label', {},
      html('input', {type: 'checkbox', checked: view[key] && '', onchange: () => redraw({[key]: !view[key], window: null})}), ` log ${axis}`);
    card.replaceChildren(
      html('div', {class: 'bar'}, html('h3', {}, chart.title), controls,
           chart.series[0]?.shape !== 'segments' && toggle('logX', 'x'), toggle('logY', 'y'),
           view.window && html('button', {onclick: () => redraw({window: null})}, 'zoom out')),
      plot(chart, view, redraw),
      html('div', {class: 'legend'}, chart.series.length > 1 && chart.series.map((series, number) =>
        html('span', {}, html('i', {style: `background:${PALETTE[number % PALETTE.length]}`}), series.name))));
  };
  redraw({});
  return card;
}
