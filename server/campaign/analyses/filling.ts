/** Scoring with a model's labels where people left holes. */
import type { Grade } from '../../../schema/api/campaign.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { percent, plural } from '../../../schema/view/number.ts';
import { topicsInOrder } from '../../../schema/view/reading-order.ts';
import { range } from '../../ir/collections.ts';
import { parseMeasure } from '../../ir/measures/catalogue.ts';
import { unjudged } from '../../ir/measures/formulas.ts';
import { opinionOf } from '../../ir/opinions.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { mean } from '../../ir/statistics/means.ts';
import { parseVariant } from '../../ir/variants.ts';
import type { Snapshot } from '../state/snapshot.ts';
import type { TopicState, Work } from '../state/topic-state.ts';
import { isJudged, labellerOf, qrelsOf, type VariantQrels } from '../state/variant-qrels.ts';
import { perTopic, type ScoringPlan, scoreRuns, type TaskScores } from './scoring.ts';
import { TOP } from './study-reading.ts';

/** Of a run's top ten, averaged over topics. */
export interface TopTen {
  byModel: number;
  ungraded: number;
}

export interface FilledScores {
  tasks: TaskScores[];
  warnings: Message[];
  /** Only where holes were filled. */
  topTen?(task: number, run: number, variant?: number): TopTen;
}

const MOST_UNGRADED = 0.05;

const GRADED = parseMeasure(`judged@${TOP}`);
const UNGRADED = { ...GRADED, score: unjudged(TOP) };

export function labelsOf(snapshot: Snapshot, name: string): (work: Work) => Grade | undefined {
  const voice = [labellerOf(snapshot, { role: 'model', name })];
  return ({ events }) => {
    const label = opinionOf(events, voice)?.grade;
    return snapshot.scale.find((grade) => grade.label === label);
  };
}

/** Without a model, it is `scoreRuns`. */
export function scoreFilled(snapshot: Snapshot, model: string | undefined, plan: ScoringPlan): FilledScores {
  if (model === undefined) return scoreRuns(snapshot, plan);
  const labelOf = labelsOf(snapshot, model);
  const estimate = plan.measures.find(({ infers }) => infers);
  if (estimate) throw new Refusal(problem('filled-estimate', { measure: estimate.name }));
  const filled = new WeakSet<Work>();
  const judgedByPeople = new Set<string>();
  const regrade = (state: TopicState): Work[] =>
    state.works.map((work) => {
      if (work.verdict.grade !== null) judgedByPeople.add(state.topic);
      const label = work.verdict.grade === null ? labelOf(work) : undefined;
      if (!label) return work;
      const copy = { ...work, verdict: { ...work.verdict, grade: label.label } };
      filled.add(copy);
      return copy;
    });
  const withLabels =
    (qrels: VariantQrels): VariantQrels =>
    (state, work, document) => {
      const standing = qrels(state, work, document);
      return isJudged(standing) ? standing : (labelOf(work) ?? standing);
    };
  const labelsAlone =
    (qrels: VariantQrels): VariantQrels =>
    (state, work, document) =>
      !filled.has(work) && isJudged(qrels(state, work, document)) ? undefined : labelOf(work);

  const others = plan.variants ?? [];
  const variants = others.map(withLabels);
  const { tasks, warnings } = scoreRuns(snapshot, { ...plan, variants, regrade });
  const shares = scoreRuns(snapshot, {
    groups: tasks,
    measures: [GRADED, UNGRADED],
    level: plan.level,
    minRigid: plan.minRigid,
    variants: [...variants, ...[qrelsOf(snapshot, parseVariant('F')), ...others].map(labelsAlone)],
    regrade,
  }).tasks;
  const topics = new Set(tasks.flatMap((task) => task.topics.map(({ topic }) => topic)));
  const modelAlone = topicsInOrder([...topics].filter((topic) => !judgedByPeople.has(topic)));
  if (modelAlone.length > 0)
    warnings.push(
      `${plural(modelAlone.length, 'topic')} without any final judgment, and scored by the model alone (${listSome(modelAlone, 5)}).`,
    );
  const topTen = (task: number, run: number, variant = 0) => ({
    byModel: mean(perTopic(shares[task]!, run, variants.length + 1 + variant, 0)),
    ungraded: mean(perTopic(shares[task]!, run, variant, 1)),
  });
  const hasHoles = (task: number, run: number) =>
    range(variants.length + 1).some((variant) => topTen(task, run, variant).ungraded > MOST_UNGRADED);
  const holed = tasks.flatMap(({ runs }, task) => runs.filter((_, run) => hasHoles(task, run)));
  if (holed.length > 0)
    warnings.push(
      problem('holes-left', {
        share: percent(MOST_UNGRADED),
        runs: listSome(
          holed.map(({ name }) => name),
          5,
        ),
      }),
    );
  return { tasks, warnings, topTen };
}
