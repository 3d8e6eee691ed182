// Gantt charts: a row for each machine, and a bar for each operation.

function ganttCard(figure) {
  const [width, left, right, top] = [620, 70, 18, 8];
  const pitch = Math.max(3, Math.min(44, 320 / figure.rows.length));
  const floor = top + pitch * figure.rows.length;
  const card = html('figure', {class: 'card gantt'});
  const redraw = (window) => {
    const axis = makeAxis(window ?? [0, most(figure.ends)], false, {});
    const toX = (time) => left + (width - left - right) * Math.max(0, Math.min(1, axis.share(time)));
    const box = (bar) => [toX(figure.starts[bar]), top + pitch * (figure.places[bar] + 0.1), toX(figure.ends[bar])];
    const bars = upTo(figure.starts.length).filter((bar) => toX(figure.ends[bar]) > toX(figure.starts[bar]));
    const outline = (bar) => { const [x, y, end] = box(bar); return `M${x.toFixed(1)} ${y.toFixed(1)}H${end.toFixed(1)}v${0.8 * pitch}H${x.toFixed(1)}z`; };
    const hasRoom = (bar) => pitch >= 16 && box(bar)[2] - box(bar)[0] > 7 * figure.labels[bar].length + 2;
    const drawing = svg('svg', {viewBox: `0 0 ${width} ${floor + 44}`, role: 'img', 'aria-label': figure.title},
      PALETTE.map((colour, shade) => svg('path', {
        class: 'bars', d: bars.filter((bar) => figure.shades[bar] % PALETTE.length === shade).map(outline).join(''),
        fill: colour, stroke: 'var(--card)', 'stroke-width': bars.length / figure.rows.length > 150 ? 0.1 : 0.7})),
      bars.filter(hasRoom).map((bar) => svg('text', {
        x: (box(bar)[0] + box(bar)[2]) / 2, y: box(bar)[1] + 0.4 * pitch + 4, 'text-anchor': 'middle', style: 'fill:#fff'}, figure.labels[bar])),
      pitch >= 12 && figure.rows.map((name, row) =>
        svg('text', {class: 'tick', x: left - 7, y: top + pitch * (row + 0.5) + 4, 'text-anchor': 'end'}, name.slice(0, 9))),
      svg('path', {class: 'axis', d: `M${left} ${floor}H${width - right}`}),
      axis.ticks.map((tick) => [
        svg('path', {class: 'axis', d: `M${toX(tick)} ${floor}v5`}),
        svg('text', {class: 'tick', x: toX(tick), y: floor + 18, 'text-anchor': 'middle'}, tickText(tick))]),
      svg('text', {class: 'label', x: (left + width - right) / 2, y: floor + 39, 'text-anchor': 'middle'}, figure.quantity));
    const timeAt = (event) => axis.value((pointerIn(drawing, event).x - left) / (width - left - right));
    let anchor = null;
    fill(drawing, {
      onpointerdown: (event) => { anchor = timeAt(event); },
      onpointerup: (event) => {
        const ends = [anchor ?? timeAt(event), timeAt(event)].sort((a, b) => a - b);
        if (toX(ends[1]) - toX(ends[0]) > 6) redraw(ends);
      },
      onpointermove: (event) => {
        const [row, time] = [Math.floor((pointerIn(drawing, event).y - top) / pitch), timeAt(event)];
        const bar = bars.find((at) => figure.places[at] === row && figure.starts[at] <= time && time <= figure.ends[at]);
        showTip(event, bar !== undefined && [`${figure.noun} ${figure.labels[bar]}: ${short(figure.starts[bar])} to ${short(figure.ends[bar])}`,
                                             figure.notes[bar]].filter(Boolean).join('\n'));
      },
      onpointerleave: (event) => showTip(event, ''),
    }, []);
    card.replaceChildren(
      html('div', {class: 'bar'}, html('h3', {}, figure.title), window && html('button', {onclick: () => redraw(null)}, 'zoom out')),
      drawing, html('figcaption', {}, figure.caption));
  };
  redraw(null);
  return card;
}
