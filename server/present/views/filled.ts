/** Figures that rest on a model's labels say so wherever they go. */
import type { TaskStudy } from '../../../schema/api/analyses.ts';
import type { Chart, Table } from '../../../schema/api/views.ts';
import { holesFilledBy } from '../../../schema/view/filled.ts';
import { printf } from '../../../schema/view/number.ts';
import { mean } from '../../ir/statistics/means.ts';

export const markFilled = <T extends Table | Chart>({ filledWith }: { filledWith?: string }, parts: T[]): T[] =>
  filledWith === undefined
    ? parts
    : parts.map((part) => ({ ...part, title: `${part.title}, with ${holesFilledBy(filledWith)}`, filledWith }));

/** Sentences are quoted without their table. */
export const withFilling = ({ filledWith }: { filledWith?: string }, reading: string[]): string[] =>
  filledWith === undefined
    ? reading
    : [`All of this is with ${holesFilledBy(filledWith)}: its labels count where people gave no judgment.`, ...reading];

/** A model may overrate a left-out run as well as underrate it, where holes only do the latter. */
export function readFilledErrors({ variants }: TaskStudy): string[] {
  const errors = variants.flatMap(({ leftOut, scores, topTen }) =>
    topTen ? (leftOut?.runs ?? []).map((run) => ({ run, by: scores[run]! - variants[0]!.scores[run]! })) : [],
  );
  const [highest] = errors.sort((a, b) => b.by - a.by);
  if (!highest) return [];
  const overrated = highest.by > 0 ? ` The most overrated is ${highest.run}, by ${printf(highest.by, 4)}.` : '';
  const error = printf(mean(errors.map(({ by }) => Math.abs(by))), 4);
  return [`With its holes filled, a left-out run's own score is off by ${error} on average.${overrated}`];
}

export const TOP_TEN_COLUMNS = { 'Top ten by model': 'percent', 'Top ten ungraded': 'percent' } as const;

/** For tables of bare numbers. */
export const TOP_TEN_SHARES = { 'Top ten by model': 'score', 'Top ten ungraded': 'score' } as const;

export const topTenCells = (topTen: { byModel: number; ungraded: number } | undefined): number[] =>
  topTen ? [topTen.byModel, topTen.ungraded] : [];
