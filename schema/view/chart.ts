/** How a chart is drawn, in the browser and in the report alike: one SVG that carries its own legend and styles. */
import * as Plot from '@observablehq/plot';
import type { Chart } from '../api/views.ts';
import { printf } from './number.ts';

type Point = Chart['points'][number];

/** Told apart with colour-blindness and, by their symbols, in black and white. */
const COLOURS = [
  'currentColor',
  '#2b7bd6',
  '#d95f02',
  '#1b9e77',
  '#c2479b',
  '#b08a00',
  '#7f6fd0',
  '#d1394b',
  '#4f9aa8',
];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye', 'square', 'triangle'] as const;

const CHARACTER = 6.6;
const longest = (texts: readonly unknown[]) =>
  texts.reduce<number>((most, text) => Math.max(most, Math.min(32, String(text).length)), 0);
const clipped = (text: string) => (text.length > 32 ? `${text.slice(0, 31)}…` : text);
const figure = (value: string | number) =>
  typeof value === 'string' || Number.isInteger(value) ? String(value) : printf(value, 4);

function legend(series: readonly string[]): Plot.Markish[] {
  return series.flatMap((name, index) => {
    const place = { frameAnchor: 'top-right', dy: 8 + index * 18 } as const;
    return [
      Plot.dot([name], { ...place, dx: 22, r: 3.5, fill: () => name, symbol: () => name }),
      Plot.text([clipped(name)], { ...place, dx: 32, textAnchor: 'start', lineAnchor: 'middle' }),
    ];
  });
}

export function drawChart(
  chart: Chart,
  { document, tip = false }: { document?: Document; tip?: boolean },
): SVGSVGElement {
  const { kind, points } = chart;
  const series = [...new Set(points.flatMap((point) => point.series ?? []))];
  const categories = [...new Set(points.flatMap(({ x }) => (typeof x === 'string' ? x : [])))];
  const slanted = categories.length * (longest(categories) + 1) * CHARACTER > 600;
  const title = ({ x, y, series: name, label }: Point) =>
    [name, label, `${chart.x}: ${figure(x)}`, `${chart.y}: ${figure(y)}`].filter(Boolean).join('\n');
  const at = { x: 'x', y: 'y', title, tip: tip && (kind === 'bars' ? ('x' as const) : true) };
  const extent = points.flatMap(({ x, y }) => [Number(x), y]).sort((a, b) => a - b);
  const diagonal = [extent[0]!, extent.at(-1)!].map((value) => [value, value]);
  const marks = {
    lines: () => [
      Plot.line(points, { x: 'x', y: 'y', stroke: 'series', strokeWidth: 1.3 }),
      Plot.dot(points, { ...at, fill: 'series', symbol: 'series', r: 2.6 }),
      ...legend(series),
    ],
    scatter: () => [
      Plot.line(diagonal, { strokeOpacity: 0.4, strokeDasharray: '4 3' }),
      Plot.dot(points, { ...at, r: 3.5, stroke: COLOURS[1], strokeWidth: 1.5 }),
    ],
    bars: () => [Plot.barY(points, { ...at, fill: COLOURS[1] }), Plot.ruleY([0])],
  }[kind]();
  const marginBottom = slanted ? 44 + longest(categories) * CHARACTER * 0.8 : 44;
  const marginRight = series.length > 0 ? 48 + longest(series) * CHARACTER * 1.15 : 20;
  const everyNth = Math.ceil(categories.length / 55);
  const svg = Plot.plot({
    document,
    marks,
    marginBottom,
    marginRight,
    marginLeft: slanted ? 84 : 60,
    marginTop: 20,
    width: kind === 'scatter' ? 520 : Math.min(760, 260 + (categories.length || 8) * 50) + marginRight,
    height: (kind === 'scatter' ? 420 : 300) + marginBottom,
    x: {
      label: chart.x,
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: marginBottom - 6,
      ...(categories.length > 0
        ? {
            type: kind === 'bars' ? 'band' : 'point',
            domain: categories,
            tickRotate: slanted ? -50 : 0,
            tickFormat: clipped,
            ticks: categories.filter((_, index) => index % everyNth === 0),
          }
        : { grid: true, nice: true }),
    },
    y: { label: chart.y, labelAnchor: 'center', labelArrow: 'none', labelOffset: 52, grid: true, nice: true },
    ...(series.length > 0 && { color: { domain: series, range: COLOURS }, symbol: { domain: series, range: SYMBOLS } }),
  }) as SVGSVGElement;
  // The page's content security policy allows no style element, and Plot's labels on groups are not valid ARIA.
  svg.querySelector('style')?.remove();
  for (const part of svg.querySelectorAll('[aria-label]')) part.removeAttribute('aria-label');
  for (const [name, value] of Object.entries({
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    'aria-label': chart.title,
    'font-size': '11.5',
  }))
    svg.setAttribute(name, value);
  return svg;
}
