/** How a chart is drawn, in the browser and in the report alike: one SVG that carries its own legend and styles. */
import * as Plot from '@observablehq/plot';
import type { Chart } from '../api/views.ts';
import { CHARACTER, LINE, layOutLegend, placeNames } from './chart-layout.ts';
import { holesFilledBy } from './filled.ts';
import { printf } from './number.ts';

type Point = Chart['points'][number];

/** Told apart with colour-blindness and, by their symbols, in black and white. Thirteen by seven gives 91 looks. */
const COLOURS = [
  '#2b7bd6',
  '#d95f02',
  '#1b9e77',
  '#c2479b',
  '#b08a00',
  '#7f6fd0',
  '#d1394b',
  '#4f9aa8',
  'currentColor',
  '#7fae1b',
  '#9a5b3c',
  '#f08fb0',
  '#8c8c8c',
];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'] as const;

const MARGIN = { left: 60, right: 16 };

const clipped = (text: string) => (text.length > 32 ? `${text.slice(0, 31)}…` : text);
const figure = (value: string | number) =>
  typeof value === 'string' || Number.isInteger(value) ? String(value) : printf(value, 4);

/** Above the frame, in rows. More series than looks would make a legend that tells nothing. */
function legend(series: readonly string[], width: number) {
  const places = layOutLegend(series.length > COLOURS.length * SYMBOLS.length ? [] : series.map(clipped), width);
  const height = places.length > 0 ? (places.at(-1)!.row + 1) * LINE : 0;
  const marks = places.flatMap(({ left, row }, index) => {
    const name = series[index]!;
    const place = { frameAnchor: 'top-left', dy: row * LINE - height - 6 } as const;
    return [
      Plot.dot([name], { ...place, dx: left + 4, r: 3.5, fill: () => name, symbol: () => name }),
      Plot.text([clipped(name)], { ...place, dx: left + 13, textAnchor: 'start', lineAnchor: 'middle' }),
    ];
  });
  return { marks, height };
}

/** Runs side by side in rank order, each with a line over its span. The scales are fixed, so that names can be placed. */
function ranked(points: Point[], dots: Plot.DotOptions, frame: { width: number; height: number }) {
  const values = points.flatMap(({ y, span = [] }) => [y, ...span]);
  const [least, most] = [Math.min(0, ...values), Math.max(...values) * 1.08 || 1];
  const step = frame.width / points.length;
  const fromTop = (value: number) => ((most - value) / (most - least)) * frame.height;
  const stems = points.map(({ y, span = [] }, index) => ({
    x: (index + 0.5) * step,
    top: fromTop(Math.max(y, ...span)),
    bottom: fromTop(Math.min(y, ...span)),
  }));
  const named = points.flatMap(({ named, label = '' }, index) => (named ? { index, text: label } : []));
  const names = placeNames(named, stems, frame).map(({ index, text, from, x, y }) => ({
    text,
    x1: index + 1,
    y1: most - (from / frame.height) * (most - least),
    x2: x / step + 0.5,
    y2: most - (y / frame.height) * (most - least),
    side: x < stems[index]!.x ? ('end' as const) : ('start' as const),
  }));
  const spanned = points.filter(({ span }) => span);
  const span = { x: 'x', y1: (point: Point) => point.span![0], y2: (point: Point) => point.span![1] };
  return {
    x: {
      domain: [0.5, points.length + 0.5],
      nice: false,
      grid: false,
      ticks: Math.min(points.length, 12),
      tickFormat: 'd',
    },
    y: { domain: [least, most], nice: false },
    marks: [
      Plot.ruleX(spanned, { ...span, stroke: 'series', strokeWidth: Math.min(2, Math.max(1, step / 4)) }),
      Plot.dot(points, { ...dots, r: Math.min(3.8, Math.max(2, step / 3)) }),
      Plot.link(names, { x1: 'x1', y1: 'y1', x2: 'x2', y2: 'y2', strokeWidth: 0.6, strokeOpacity: 0.6 }),
      ...(['start', 'end'] as const).map((textAnchor) =>
        Plot.text(
          names.filter(({ side }) => side === textAnchor),
          { x: 'x2', y: 'y2', text: 'text', textAnchor, dx: textAnchor === 'start' ? 3 : -3 },
        ),
      ),
    ],
  };
}

export function drawChart(
  chart: Chart,
  { document, tip = false, width = 900 }: { document?: Document; tip?: boolean; width?: number },
): SVGSVGElement {
  const { kind, points } = chart;
  const appearing = [...new Set(points.flatMap((point) => point.series ?? []))];
  // A group keeps its look from chart to chart, whatever its rank.
  const series = kind === 'ranked' ? appearing.sort() : appearing;
  const categories = [...new Set(points.flatMap(({ x }) => (typeof x === 'string' ? x : [])))];
  const longest = categories.reduce((most, text) => Math.max(most, clipped(text).length), 0);
  const frame = { width: width - MARGIN.left - MARGIN.right, height: kind === 'bars' ? 220 : 340 };
  const slanted = categories.length * (longest + 1) * CHARACTER > frame.width;
  const title = ({ x, y, series: name, label, span }: Point) =>
    [name, label, `${chart.x}: ${figure(x)}`, `${chart.y}: ${figure(y)}`, span?.map(figure).join(' to ')]
      .filter(Boolean)
      .join('\n');
  const at = { x: 'x', y: 'y', title, tip: tip && (kind === 'bars' ? ('x' as const) : true) };
  const dots = { ...at, fill: 'series', symbol: 'series' };
  const own: { marks: Plot.Markish[]; x?: Plot.ScaleOptions; y?: Plot.ScaleOptions } = {
    lines: () => ({
      marks: [
        Plot.line(points, { x: 'x', y: 'y', stroke: 'series', strokeWidth: 1.3 }),
        Plot.dot(points, { ...dots, r: points.length > 400 ? 1.2 : 2.6 }),
      ],
    }),
    ranked: () => ranked(points, dots, frame),
    bars: () => ({ marks: [Plot.barY(points, { ...at, fill: COLOURS[0] }), Plot.ruleY([0])] }),
  }[kind]();
  const key = legend(series, frame.width);
  const marginTop = 16 + key.height;
  const marginBottom = slanted ? 44 + longest * CHARACTER * 0.8 : 44;
  const everyNth = Math.ceil((categories.length * 15) / frame.width);
  const looks = <T>(choices: readonly T[]) => ({
    domain: series,
    range: series.map((_, index) => choices[index % choices.length]!),
  });
  const svg = Plot.plot({
    document,
    marks: [...own.marks, ...key.marks],
    marginTop,
    marginBottom,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    width,
    height: marginTop + frame.height + marginBottom,
    x: {
      // A saved chart has no title.
      label: chart.filledWith ? `${chart.x} (${holesFilledBy(chart.filledWith)})` : chart.x,
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: marginBottom - 6,
      ...(categories.length > 0
        ? {
            type: 'band',
            domain: categories,
            tickRotate: slanted ? -50 : 0,
            tickFormat: clipped,
            ticks: categories.filter((_, index) => index % everyNth === 0),
          }
        : { grid: true, nice: true }),
      ...own.x,
    },
    y: { label: chart.y, labelAnchor: 'center', labelArrow: 'none', labelOffset: 52, grid: true, nice: true, ...own.y },
    ...(series.length > 0 && { color: looks(COLOURS), symbol: looks(SYMBOLS) }),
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
