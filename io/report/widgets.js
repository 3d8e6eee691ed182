'use strict';
// Elements, numbers and the tooltip. A child that is a string always becomes text.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  for (const child of children.flat(2)) if (child) node.append(child);
  return node;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const upTo = (count) => Array.from({length: count}, (_, at) => at);
const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Whole numbers keep all their digits, and so does a probability that would round to 1. */
function short(value, digits = 7) {
  if (typeof value !== 'number') return value === null ? '' : String(value);
  const rounded = Number(value.toPrecision(digits));
  if (Number.isInteger(value) || (digits > 3 && value > 0.99999 && value < 1)) return String(value);
  return Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

function duration(seconds) {
  const [unit, size] = [['d', 86400], ['h', 3600], ['min', 60]].find(([, each]) => seconds >= 2 * each) ?? ['s', 1];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

function tone(key, value) {
  if (key !== 'status' && key !== 'state') return '';
  if (['error', 'refused', 'failed'].includes(value)) return 'bad';
  return ['stopped', 'open', 'waiting', 'limited', 'undefined'].includes(value) ? 'open' : 'good';
}

function showTip(event, text) {
  const tip = document.getElementById('tip');
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  const place = (at, size, room) => `${at + 14 + size > room ? Math.max(0, at - 14 - size) : at + 14}px`;
  tip.style.left = tip.style.top = '0';
  const {offsetWidth, offsetHeight} = tip;
  tip.style.left = place(event.clientX, offsetWidth, document.documentElement.clientWidth);
  tip.style.top = place(event.clientY, offsetHeight, innerHeight);
}

/** Where the pointer is, in the coordinates of the drawing. */
function pointerIn(drawing, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM().inverse());
}

/** The square of the distance from a point to a segment, and the share of the way to the closest point on it. */
function reach(point, x0, y0, x1, y1) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = Math.max(0, Math.min(1, ((point.x - x0) * dx + (point.y - y0) * dy) / (dx * dx + dy * dy || 1)));
  return [(x0 + share * dx - point.x) ** 2 + (y0 + share * dy - point.y) ** 2, share];
}

function choice(label, options, chosen, onChoose) {
  const select = html('select', {onchange: () => onChoose(select.selectedIndex)},
                      options.map((text) => html('option', {}, text)));
  select.selectedIndex = chosen;
  return html('label', {}, `${label} `, select);
}
