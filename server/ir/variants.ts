import { Refusal } from './refusal.ts';
import { parseTask, type RunDescription } from './task.ts';

/** Where a work, or one document, came from. With none of these, its source is *other*. */
export interface Sources {
  /** Flat pairs of run number and rank. */
  runs: number[];
  preliminary: boolean;
  interactive: boolean;
}

export interface Variant {
  name: string;
  /** As Kuriyama et al. print it. */
  label: string;
  countsRun(run: RunDescription): boolean;
  maxRank: number;
  preliminary: boolean;
  interactive: boolean;
  other: boolean;
  /** A document needs a source of its own; its counterpart's does not count. */
  direct: boolean;
  /** The one group, run or task that the variant names. */
  subject?: { by: Subject; name: string; leftOut: boolean };
  /** Whose labels stand in place of the final grades. */
  labels?: { role: 'assessor' | 'model'; name: string };
}

export type Subject = 'group' | 'run' | 'task';

export const subjectOf = (run: RunDescription, by: Subject): string => (by === 'run' ? run.name : run[by]);

const EVERYTHING = {
  countsRun: () => true,
  maxRank: Infinity,
  preliminary: true,
  interactive: true,
  other: true,
  direct: false,
};
const RUNS_ONLY = { ...EVERYTHING, preliminary: false, interactive: false, other: false };

function aboutSubject(leftOut: boolean, by: Subject, text: string): Variant {
  const name = by === 'task' ? parseTask(text).name : text;
  const paperLabel = by === 'task' || !leftOut ? `P(${name})` : name;
  return {
    ...(leftOut ? EVERYTHING : RUNS_ONLY),
    name: `${leftOut ? 'F-' : 'P:'}${by}=${name}`,
    label: leftOut ? `F−${paperLabel}` : paperLabel,
    countsRun: (run) => (subjectOf(run, by) === name) !== leftOut,
    subject: { by, name, leftOut },
  };
}

export function parseVariant(typed: string): Variant {
  const name = typed.replace(/^F−/, 'F-');
  if (name === 'F') return { ...EVERYTHING, name, label: 'F' };
  if (name === 'F-I') return { ...EVERYTHING, name, label: 'F−I', interactive: false };
  if (name === 'F-expansion') return { ...EVERYTHING, name, label: 'F−expansion', direct: true };
  if (name === 'P') return { ...RUNS_ONLY, name, label: 'P' };
  if (name === 'P:direct') return { ...RUNS_ONLY, name, label: 'P(direct)', direct: true };
  if (/^P@[1-9]\d*$/.test(name)) return { ...RUNS_ONLY, name, label: name, maxRank: Number(name.slice(2)) };
  const [, prefix, by, subject] = /^(F-|P:)(group|run|task)=(.+)$/s.exec(name) ?? [];
  if (subject) return aboutSubject(prefix === 'F-', by as Subject, subject);
  const [, role, person] = /^F:(assessor|model)=(.+)$/.exec(name) ?? [];
  if (person && (role === 'assessor' || role === 'model')) {
    return { ...EVERYTHING, name, label: `F(${person})`, labels: { role, name: person } };
  }
  throw new Refusal(
    `"${typed}" is not a variant. Use F, F-I, F-group=NAME, F-run=NAME, F-task=TASK, F-expansion, P, P:task=TASK, P:direct, P@10, F:assessor=NAME or F:model=NAME.`,
    'usage',
  );
}

export const keepsEverySource = (variant: Variant): boolean => variant.name === 'F' || variant.labels !== undefined;

export const hasSource = ({ runs, preliminary, interactive }: Sources): boolean =>
  runs.length > 0 || preliminary || interactive;

/** The least rank in any pooled run; Infinity for what no run returned. */
export function bestRankOf({ runs }: Pick<Sources, 'runs'>): number {
  let best = Infinity;
  for (let i = 1; i < runs.length; i += 2) best = Math.min(best, runs[i]!);
  return best;
}

/** Prepares the test "does at least one of these sources count?" for runs numbered as in `runs`. */
export function sourceTest(variant: Variant, runs: readonly RunDescription[]): (sources: Sources) => boolean {
  const counts = runs.map((run) => variant.countsRun(run));
  return (sources) => {
    for (let i = 0; i < sources.runs.length; i += 2) {
      if (counts[sources.runs[i]!] && sources.runs[i + 1]! <= variant.maxRank) return true;
    }
    if (!hasSource(sources)) return variant.other;
    return (sources.preliminary && variant.preliminary) || (sources.interactive && variant.interactive);
  };
}

/** The column of Kuriyama et al.'s Table 5 in which a work stands. */
export function sourceColumn(sources: Sources): 'P' | 'PP' | 'I' | 'other' {
  if (sources.runs.length > 0) return 'P';
  if (sources.preliminary) return 'PP';
  return sources.interactive ? 'I' : 'other';
}

/** The mean, over topics with a relevant document in F, of the share kept: a mean of ratios. */
export function coverage(kept: ArrayLike<number>, full: ArrayLike<number>): number | null {
  let total = 0;
  let topics = 0;
  for (let topic = 0; topic < full.length; topic++) {
    if (full[topic] === 0) continue;
    total += kept[topic]! / full[topic]!;
    topics++;
  }
  return topics === 0 ? null : total / topics;
}
