import { ASSESSING } from './assessing.ts';
import { CORPUS } from './corpus.ts';
import type { Description } from './description.ts';
import { FILES, IMPORTS } from './importing.ts';
import { LABELLING } from './labelling.ts';
import type { Problem } from './message.ts';
import { BASELINES, CAMPAIGN, EDITS, RESULTS } from './organizing.ts';

const PROBLEMS = {
  ...FILES,
  ...IMPORTS,
  ...CAMPAIGN,
  ...EDITS,
  ...RESULTS,
  ...BASELINES,
  ...CORPUS,
  ...LABELLING,
  ...ASSESSING,
};

export type Code = keyof typeof PROBLEMS;
export type AssessorsCode = keyof typeof ASSESSING;
export type ValuesOf<C extends Code> = Parameters<(typeof PROBLEMS)[C]>[0];

export function problem<C extends Code>(code: C, ...[values]: Parameters<(typeof PROBLEMS)[C]>): Problem {
  const describe = PROBLEMS[code] as (values: ValuesOf<C>) => Description;
  return { code, values: values ?? {}, remedies: [], ...describe(values) };
}
