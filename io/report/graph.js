// Drawings of graphs. For nodes without places, the layout makes distances on the page follow those in the graph: it scales the distances
// to a few pivots for a start (Brandes and Pich), and then lowers the stress node by node.

const RAMP = [[158, 178, 196], [84, 140, 196], [123, 80, 176], [205, 56, 110], [240, 110, 20]];

function hopsFrom(source, neighbours) {
  const hops = new Float64Array(neighbours.length).fill(-1);
  hops[source] = 0;
  const queue = [source];
  for (const node of queue) {
    for (const next of neighbours[node]) {
      if (hops[next] >= 0) continue;
      hops[next] = hops[node] + 1;
      queue.push(next);
    }
  }
  return hops;
}

function neighboursOf({nodes, ends}) {
  const neighbours = nodes.map(() => []);
  const join = (from, to) => { neighbours[from].push(to); neighbours[to].push(from); };
  for (let at = 0; at < ends.length; at += 2) if (ends[at] !== ends[at + 1]) join(ends[at], ends[at + 1]);
  // Parts that no link joins are tied to the first node, so that they lie close by.
  const isSeen = nodes.map(() => false);
  nodes.forEach((_, first) => {
    if (isSeen[first]) return;
    isSeen[first] = true;
    const part = [first];
    for (const node of part) for (const next of neighbours[node]) if (!isSeen[next]) { isSeen[next] = true; part.push(next); }
    if (first > 0) join(0, first);
  });
  return neighbours;
}

/** The two main directions of the doubly centred squared distances, by power iteration. */
function firstLayout(distances, count) {
  const rows = distances.map((hops) => hops.map((hop) => hop * hop));
  for (const row of rows) {
    const mean = row.reduce((a, b) => a + b) / count;
    row.forEach((_, node) => { row[node] -= mean; });
  }
  for (let node = 0; node < count; ++node) {
    const mean = rows.reduce((sum, row) => sum + row[node], 0) / rows.length;
    for (const row of rows) row[node] -= mean;
  }
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  const axes = [];
  for (const phase of [1, 2]) {
    let axis = Float64Array.from(upTo(count), (node) => Math.sin(phase * 12.9898 * (node + 1)));
    for (let round = 0; round < 15; ++round) {
      const next = new Float64Array(count);
      for (const row of rows) {
        const weight = dot(row, axis);
        for (let node = 0; node < count; ++node) next[node] += weight * row[node];
      }
      const overlap = axes.length > 0 ? dot(axes[0], next) : 0;
      axis = next.map((value, node) => value - overlap * (axes[0]?.[node] ?? 0));
      const length = Math.sqrt(dot(axis, axis)) || 1;
      axis = axis.map((value) => value / length);
    }
    axes.push(axis);
  }
  const size = most(distances[0]) * Math.sqrt(count) / 4;
  return axes.map((axis, phase) => axis.map((value, node) => value * size + 0.05 * Math.sin(node * (7.1 + phase))));
}

function layOut(graph) {
  const neighbours = neighboursOf(graph);
  const count = neighbours.length;
  const [pivots, distances] = [[], []];
  const gap = new Float64Array(count).fill(Infinity);
  for (let pivot = 0; pivots.length < (count <= 400 ? count : 60); pivot = gap.indexOf(most(gap))) {
    pivots.push(pivot);
    distances.push(hopsFrom(pivot, neighbours));
    distances.at(-1).forEach((hop, node) => { gap[node] = Math.min(gap[node], hop); });
  }
  const [x, y] = firstLayout(distances.slice(0, 40), count);
  const standsFor = count / pivots.length;
  for (let round = Math.min(200, Math.ceil(2e7 / count / pivots.length)); round > 0 && count > 1; --round) {
    for (let node = 0; node < count; ++node) {
      let [sumX, sumY, weights] = [0, 0, 0];
      const pull = (other, hops, weight) => {
        const dx = x[node] - x[other];
        const dy = y[node] - y[other];
        const stretch = hops / (Math.sqrt(dx * dx + dy * dy) || 1);
        sumX += weight * (x[other] + stretch * dx);
        sumY += weight * (y[other] + stretch * dy);
        weights += weight;
      };
      for (const other of neighbours[node]) pull(other, 1, 1);
      for (let at = 0; at < pivots.length; ++at) {
        const hops = distances[at][node];
        if (hops > 1) pull(pivots[at], hops, Math.min(standsFor, hops) / (hops * hops));
      }
      [x[node], y[node]] = [sumX / weights, sumY / weights];
    }
  }
  return [x, y];
}

function colourAt(share) {
  const place = share * (RAMP.length - 1);
  const at = Math.min(Math.floor(place), RAMP.length - 2);
  return `rgb(${RAMP[at].map((part, channel) => Math.round(part + (place - at) * (RAMP[at + 1][channel] - part))).join(' ')})`;
}

/** Logarithmic if the values span more than a factor of 100, but over six decades at most. */
function colourScale(values) {
  const high = most(values);
  const positive = least(values.filter((value) => value > 0));
  const isLog = high > 100 * positive;
  const forth = isLog ? Math.log : (value) => value;
  const low = isLog ? Math.max(positive, high / 1e6) : Math.min(0, least(values));
  return {isLog, low, high, share: (value) => (value > low ? (forth(value) - forth(low)) / (forth(high) - forth(low)) : 0)};
}

function graphCard(figure, graph) {
  const [width, height, border, shades] = [620, 400, 34, 24];
  graph.layout ??= graph.x.length > 0 ? [graph.x, graph.y.map((y) => -y)] : layOut(graph);
  const scale = Math.min(...graph.layout.map((axis, at) => ([width, height][at] - 2 * border) / (most(axis) - least(axis) || 1)));
  const [x, y] = graph.layout.map((axis, at) => {
    const middle = (least(axis) + most(axis)) / 2;
    return axis.map((value) => [width, height][at] / 2 + scale * (value - middle));
  });
  const colours = figure.values.length > 0 && colourScale(figure.values);
  const isSmall = graph.nodes.length <= 60;

  // Parallel links lie side by side.
  const between = new Map();
  const links = upTo(graph.ends.length / 2).map((link) => {
    const [from, to] = graph.ends.slice(2 * link, 2 * link + 2).sort((a, b) => a - b);
    const before = between.get(`${from} ${to}`) ?? 0;
    between.set(`${from} ${to}`, before + 1);
    const shift = 5 * Math.ceil(before / 2) * (-1) ** before / (Math.hypot(x[to] - x[from], y[to] - y[from]) || 1);
    const [dx, dy] = [shift * (y[to] - y[from]), shift * (x[from] - x[to])];
    return [x[from] + dx, y[from] + dy, x[to] + dx, y[to] + dy];
  });
  const stroke = (ends) => `M${ends.map((value) => value.toFixed(1)).join(' ')}`;
  const byShade = upTo(shades + 1).map(() => []);
  links.forEach((ends, link) => byShade[colours ? Math.round(shades * colours.share(figure.values[link])) : 4].push(stroke(ends)));
  const dots = (nodes, size, cap) => svg('path', {
    d: nodes.map((node) => `${stroke([x[node], y[node]])}h0`).join(''), stroke: 'var(--ink)', 'stroke-width': size, 'stroke-linecap': cap});

  const cursor = svg('path', {stroke: 'var(--ink)', 'stroke-width': 9, 'stroke-linecap': 'round', opacity: 0.3});
  const drawing = svg('svg', {viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': figure.title},
    byShade.map((strokes, shade) => strokes.length > 0 && svg('path', {
      class: 'links', d: strokes.join(''), stroke: colourAt(shade / shades), 'stroke-linecap': 'round',
      'stroke-width': (isSmall ? 1.6 : 0.7) * (1 + 2 * shade / shades)})),
    dots(upTo(graph.nodes.length), isSmall ? 7 : (graph.nodes.length > 1000 ? 1 : 3), 'round'), dots(figure.marked, 12, 'square'),
    (isSmall ? upTo(graph.nodes.length) : figure.marked.slice(0, 20)).map((node) =>
      svg('text', {class: 'name', x: x[node], y: y[node] - 9, 'text-anchor': 'middle'}, graph.nodes[node].slice(0, 24))),
    cursor);
  const pointAt = (event) => {
    const pointer = pointerIn(drawing, event);
    let best = {distance: 20 ** 2, d: ''};
    links.forEach((ends, link) => {
      const [distance] = reach(pointer, ...ends);
      if (distance >= best.distance) return;
      const names = graph.ends.slice(2 * link, 2 * link + 2).map((node) => graph.nodes[node]).join(' \u2013 ');
      best = {distance, d: stroke(ends), text: `link ${link + 1}: ${names}${colours ? `\n${figure.valueLabel}: ${short(figure.values[link])}` : ''}`};
    });
    const node = x.findIndex((_, at) => Math.hypot(x[at] - pointer.x, y[at] - pointer.y) < (isSmall ? 5 : 2));
    if (node >= 0) best = {d: `${stroke([x[node], y[node]])}h0`, text: `node ${graph.nodes[node]}`};
    fill(cursor, {d: best.d}, []);
    showTip(event, best.text);
  };
  fill(drawing, {onpointermove: pointAt, onpointerleave: (event) => { fill(cursor, {d: ''}, []); showTip(event, ''); }}, []);

  const ramp = `width:140px;height:8px;margin:0 6px;background:linear-gradient(to right,${upTo(5).map((at) => colourAt(at / 4))})`;
  return html('figure', {class: 'card graph'}, html('div', {class: 'bar'}, html('h3', {}, figure.title)), drawing,
    colours && html('div', {class: 'legend'}, html('span', {}, short(colours.low, 2), html('i', {style: ramp}), short(colours.high, 2)),
                    `${colours.isLog ? 'logarithmic; ' : ''}${figure.valueLabel}`),
    html('figcaption', {}, `${plural(graph.nodes.length, 'node')}, ${plural(links.length, 'link')}. ${figure.caption}`));
}
