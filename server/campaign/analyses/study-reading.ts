/** A study in words, starting with what would change a paper's conclusions. */
import type { TaskStudy, VariantResult } from '../../../schema/api/analyses.ts';
import { ordinal, percent, plural, printf, thousands } from '../../../schema/view/number.ts';
import { topicsInOrder } from '../../../schema/view/reading-order.ts';
import type { Measure } from '../../ir/measures/catalogue.ts';
import { listSome } from '../../ir/refusal.ts';
import { SIGNIFICANCE } from '../../ir/statistics/significance.ts';
import { parseVariant } from '../../ir/variants.ts';
import { MANY_RELEVANT } from '../state/tally.ts';

/** Voorhees's rules of thumb for tau (SIGIR 2001), and the loss at which Buckley et al. (2007) suspect bias. */
export const EQUIVALENT_TAU = 0.9;
const DIFFERENT_TAU = 0.8;
const NOTABLE_LOSS = 0.05;

/** With less than this, a study that finds nothing has not shown that there is nothing. */
export const ENOUGH = { topics: 25, groups: 5, runs: 10 };
const MOST_UNACCOUNTED = 0.05;
const MOST_INCOMPLETE = 0.25;

export const TOP = 10;

/** What the study had to go on. */
export interface Evidence {
  /** Those that the pool drew on. */
  pooledGroups: string[];
  /** The share of the relevant works that no leave-out can remove. */
  unsourced: number;
  /** The pooled works without a final judgment, as a share of those and the judged. */
  waiting: number;
}

type Figures = Omit<TaskStudy, 'reading'>;

const worstBy = (variants: readonly VariantResult[], harm: (variant: VariantResult) => number) =>
  variants.filter((variant) => harm(variant) > 0).sort((a, b) => harm(b) - harm(a));

function under({ variant, label }: VariantResult): string {
  const { subject } = parseVariant(variant);
  return subject?.leftOut ? `Without ${subject.name} in the pool (${label})` : `Under ${label}`;
}

const likewise = (what: string, variants: readonly VariantResult[]) =>
  variants.length > 0
    ? ` ${what} under ${listSome(
        variants.map(({ label }) => label),
        5,
      )}.`
    : '';

const changesWinner = (full: VariantResult, { ranks }: VariantResult) =>
  full.conclusions.winners.some((run) => ranks[run]! > 1);

/** Where F's winners are tied, one may fall while no other run takes first place. */
const hasNewWinner = (full: VariantResult, variant: VariantResult) =>
  changesWinner(full, variant) && variant.conclusions.winners.some((run) => full.ranks[run]! > 1);

function winner(full: VariantResult, others: readonly VariantResult[]): string {
  const { winners } = full.conclusions;
  const lowest = ({ ranks }: VariantResult) => Math.max(...winners.map((run) => ranks[run]!));
  const upsets = others.filter((variant) => hasNewWinner(full, variant));
  const [worst, ...rest] = worstBy(upsets.length > 0 ? upsets : others, (variant) => lowest(variant) - 1);
  if (!worst) {
    const shared = others.filter(({ conclusions }) => conclusions.winners.length > winners.length);
    const stay = winners.length > 1 ? 'stay tied for' : 'stays in';
    return `${listSome(winners, 3)} ${stay} first place under every variant.${likewise('Other runs draw level', shared)}`;
  }
  const fallen = winners.find((run) => worst.ranks[run] === lowest(worst))!;
  const fall = `${under(worst)}, ${fallen} falls from 1st to ${ordinal(lowest(worst))}`;
  if (upsets.length === 0)
    return `The tie for first place breaks. ${fall}, which leaves ${listSome(worst.conclusions.winners, 3)} first.${likewise('It also breaks', rest)}`;
  const risen = worst.conclusions.winners.map((run) => `${run} (${ordinal(full.ranks[run]!)} under F)`);
  return `The winner changes. ${fall}, and first place ${risen.length > 1 ? 'is shared by' : 'goes to'} ${listSome(risen, 3)}.${likewise('The winner also changes', rest)}`;
}

function topTen(full: VariantResult, others: readonly VariantResult[]): string {
  const runs = Object.keys(full.ranks).sort((a, b) => full.ranks[a]! - full.ranks[b]!);
  const move = ({ ranks }: VariantResult, run: string) =>
    `${run} (${ordinal(full.ranks[run]!)} to ${ordinal(ranks[run]!)})`;
  const [worst, ...rest] = worstBy(others, ({ conclusions }) => conclusions.leftTopTen.length);
  if (worst) {
    const { leftTopTen, enteredTopTen } = worst.conclusions;
    const moves = (moved: string[]) =>
      listSome(
        runs.filter((run) => moved.includes(run)).map((run) => move(worst, run)),
        5,
      );
    const entries = enteredTopTen.length > 0 ? ` It gains ${moves(enteredTopTen)}.` : '';
    return `${under(worst)}, the top ten loses ${plural(leftTopTen.length, 'run')}: ${moves(leftTopTen)}.${entries}${likewise('It also loses a run or more', rest)}`;
  }
  const top = runs.filter((run) => full.ranks[run]! <= TOP);
  const fallOf = ({ rankChanges }: VariantResult) => Math.max(...top.map((run) => -rankChanges[run]!));
  const [reordered] = worstBy(others, fallOf);
  const subject = runs.length > TOP ? 'top ten' : `${runs.length} runs`;
  if (!reordered) return `None of the ${subject} falls under any variant.`;
  const fallen = top.find((run) => -reordered.rankChanges[run]! === fallOf(reordered))!;
  return `The ${subject} change places only among themselves. The largest fall is that of ${move(reordered, fallen)}, under ${reordered.label}.`;
}

function significance(full: VariantResult, others: readonly VariantResult[]): string {
  const { significant } = full.conclusions;
  const test = `paired t-test, p < ${SIGNIFICANCE}, each pair by itself`;
  if (significant === 0) return `No two runs differ significantly under F (${test}).`;
  const known = `Under F, there ${significant === 1 ? 'is' : 'are'} ${plural(significant, 'significant difference')} between runs (${test}).`;
  const [worst, ...rest] = worstBy(
    others,
    ({ conclusions }) => conclusions.reversed * significant + conclusions.vanished,
  );
  if (!worst) return `${known} None vanishes or reverses under any variant.`;
  const { vanished, reversed } = worst.conclusions;
  const counted = (count: number, one: string, many: string) =>
    count === 0 ? `none ${one}` : plural(count, one, many);
  const alsoReversed = rest.filter(({ conclusions }) => conclusions.reversed > 0);
  return `${known} ${under(worst)}, ${counted(vanished, 'vanishes', 'vanish')} and ${counted(reversed, 'reverses', 'reverse')}.${likewise('Some also reverse', alsoReversed)}`;
}

function worstTau(full: VariantResult, others: readonly VariantResult[]): string {
  const [worst] = others.filter(({ tau }) => tau !== null).sort((a, b) => a.tau! - b.tau!);
  if (!worst) return 'The runs all tie, under F or under every variant, so tau is not defined.';
  const tau = worst.tau!;
  const verdict =
    tau >= EQUIVALENT_TAU
      ? `at or above ${EQUIVALENT_TAU}, the usual mark for equivalent rankings`
      : tau >= DIFFERENT_TAU
        ? `below ${EQUIVALENT_TAU}, the usual mark for equivalent rankings`
        : `below ${DIFFERENT_TAU}, so the ranking depends on which judgments are used`;
  const hides = tau >= DIFFERENT_TAU && others.some((variant) => hasNewWinner(full, variant));
  return `The worst tau is ${printf(tau, 4)}${tau < 1 ? `, for ${worst.label}` : ''}: ${verdict}.${hides ? ' Tau weighs all ranks alike, so it understates the change at the top.' : ''}`;
}

const loss = ({ leftOut }: VariantResult) => -(leftOut?.relativeChange ?? 0);

function losses(others: readonly VariantResult[], measure: string): string[] {
  return ['group', 'run', 'task'].flatMap((by) => {
    const prefix = `F-${by}=`;
    const leftOut = others.filter((variant) => variant.variant.startsWith(prefix) && variant.leftOut);
    if (leftOut.length === 0) return [];
    const losers = worstBy(leftOut, loss);
    const named = (variant: VariantResult) => `${variant.variant.slice(prefix.length)} (${percent(loss(variant))})`;
    const notable = losers.filter((variant) => loss(variant) > NOTABLE_LOSS);
    const limit = `over ${NOTABLE_LOSS * 100}% of`;
    if (notable.length > 0) {
      const lose = notable.length > 1 ? `lose ${limit} their` : `loses ${limit} its`;
      return `Left out of the pool, ${notable.length} of ${plural(leftOut.length, by)} ${lose} ${measure}: ${listSome(notable.map(named))}. A new system like ${notable.length > 1 ? 'them' : 'it'} may be underrated.`;
    }
    // Others may not have been left out, or not scored, and may lose more.
    const tested = `Of ${plural(leftOut.length, by)} left out of the pool and scored`;
    return losers[0]
      ? `${tested}, none loses ${limit} its ${measure}; the largest loss is that of ${named(losers[0])}.`
      : `${tested}, none loses any ${measure}.`;
  });
}

/** What the study cannot show. That matters most when it has found no fault, and a reader would infer too much. */
function fairness({ variants, topics, runs, incompleteTopics }: Figures, evidence: Evidence): string[] {
  const [full, ...others] = variants;
  const harmed = (variant: VariantResult) =>
    changesWinner(full!, variant) ||
    variant.conclusions.reversed > 0 ||
    (variant.tau ?? 1) < EQUIVALENT_TAU ||
    loss(variant) > NOTABLE_LOSS;
  if (!others.some(({ leftOut }) => leftOut)) return [];
  const unsourced =
    evidence.unsourced > MOST_UNACCOUNTED &&
    `${percent(evidence.unsourced)} of the relevant works from outside this pool, which no leave-out removes`;
  if (others.some(harmed)) return unsourced ? [`The losses may be understated, with ${unsourced}.`] : [];
  const tested = evidence.pooledGroups.filter((group) =>
    others.some(({ variant, leftOut }) => variant === `F-group=${group}` && leftOut),
  );
  const gaps = [
    topics < ENOUGH.topics && `only ${plural(topics, 'topic')}`,
    runs.length < ENOUGH.runs && `only ${plural(runs.length, 'run')}`,
    tested.length < evidence.pooledGroups.length
      ? `${tested.length} of ${plural(evidence.pooledGroups.length, 'pooled group')} left out and scored`
      : tested.length < ENOUGH.groups && `only ${plural(tested.length, 'pooled group')}`,
    evidence.waiting > MOST_UNACCOUNTED && `${percent(evidence.waiting)} of the works not judged`,
    unsourced,
    incompleteTopics.length > MOST_INCOMPLETE * topics &&
      `${thousands(incompleteTopics.length)} of ${plural(topics, 'topic')} likely to be incomplete`,
  ].filter(Boolean);
  return [
    gaps.length > 0
      ? `The evidence is too thin to say how a new system would be scored: ${gaps.join('; ')}.`
      : 'On this evidence, the collection is fair to unpooled systems like these.',
  ];
}

function ranking([full, ...others]: readonly VariantResult[]): string[] {
  const runs = Object.keys(full!.scores).length;
  if (runs === 1) return ['There is only one run, so there is no ranking to compare and tau is not defined.'];
  if (others.length === 0) return ['Only F was asked for; name variants to compare with it.'];
  if (full!.conclusions.winners.length === runs) return [worstTau(full!, others)];
  return [winner, topTen, significance, worstTau].map((read) => read(full!, others));
}

export function readStudy(
  figures: Figures,
  evidence: Evidence,
  measure: Pick<Measure, 'name' | 'aboutJudging'>,
  level: string,
): string[] {
  const { variants, incompleteTopics, droppedTopics } = figures;
  if (variants[0]!.relevant === 0)
    return [`Nothing is relevant at the ${level} level, so every run scores 0 and no ranking can be compared.`];
  const criteria = `over a third of the judged works relevant, more than ${MANY_RELEVANT} relevant documents, or pooled at the least depth`;
  const incomplete = topicsInOrder(incompleteTopics.map(({ topic }) => topic));
  return [
    ...ranking(variants),
    // A run that is less fully judged is not thereby underrated, nor fairly rated if it is not.
    ...(measure.aboutJudging ? [] : [...losses(variants, measure.name), ...fairness(figures, evidence)]),
    incomplete.length > 0
      ? `${plural(incomplete.length, 'topic is', 'topics are')} likely to be incomplete (${criteria}): ${listSome(incomplete, 30)}.`
      : `No topic looks incomplete (${criteria}).`,
    ...(droppedTopics.length > 0
      ? [
          `${plural(droppedTopics.length, 'topic')} dropped for too few rigid-relevant documents: ${listSome(topicsInOrder(droppedTopics), 20)}.`,
        ]
      : []),
  ];
}
