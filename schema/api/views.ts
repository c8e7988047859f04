/** What an analysis looks like, for the terminal, the screens and the report alike. */
import { type Static, Type } from '@sinclair/typebox';
import { Count, Flag, Input, List, OneOf, Optional, Real, Text, Texts } from './basics.ts';

export type Cell = string | number | null;
const Cell = Type.Unsafe<Cell>({ type: ['string', 'number', 'null'] });

const Column = Input({
  heading: Text,
  format: OneOf(['text', 'count', 'score', 'change', 'percent', 'decimal', 'p', 'mark', 'rank']),
  best: Optional(Type.Number({ description: 'Cells of this value are set in bold.' })),
  resolution: Optional(Type.Number({ description: 'The least p-value above 0 that the method can give.' })),
});
export type Column = Static<typeof Column>;

const filledWith = Optional(Type.String({ description: 'The model on whose labels the figures partly rest.' }));

export const Table = Input({
  id: Text,
  title: Text,
  columns: List(Column),
  rows: List(List(Cell)),
  foot: Optional({ ...Count, minimum: 0, description: 'How many of the last rows sum up the others.' }),
  note: Optional(Text),
  filledWith,
});
export type Table = Static<typeof Table>;

export const TableFormat = OneOf(['text', 'tsv', 'csv', 'markdown', 'latex']);
export type TableFormat = Static<typeof TableFormat>;

export const Chart = Type.Object({
  id: Text,
  title: Text,
  kind: OneOf(['lines', 'ranked', 'bars']),
  x: Text,
  y: Text,
  points: List(
    Type.Object({
      x: Type.Unsafe<string | number>({ type: ['string', 'number'] }),
      y: Real,
      series: Optional(Text),
      label: Optional(Text),
      span: Optional(List(Real, { description: 'The two ends of a line through the point.' })),
      named: Optional(Flag),
    }),
  ),
  note: Optional(Text),
  filledWith,
});
export type Chart = Static<typeof Chart>;

export const View = Type.Object({ tables: List(Table), charts: List(Chart), reading: Texts });
export type View = Static<typeof View>;
