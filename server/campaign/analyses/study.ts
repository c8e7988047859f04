import type { AnalysisChoices, Study, StudyRequest, TaskStudy, VariantResult } from '../../../schema/api/analyses.ts';
import { range, sum } from '../../ir/collections.ts';
import { parseMeasure } from '../../ir/measures/catalogue.ts';
import { sortedIds } from '../../ir/order.ts';
import { ranksOf } from '../../ir/statistics/correlation.ts';
import { MEANS, type MeanName, SCALES } from '../../ir/statistics/means.ts';
import { significantDifferences } from '../../ir/statistics/significance.ts';
import { parseVariant, type Subject, subjectOf, type Variant } from '../../ir/variants.ts';
import { stalePoolWarnings } from '../pooling/pool-report.ts';
import { isJudgedInPart } from '../state/judged-in-part.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { incompleteness } from '../state/tally.ts';
import { qrelsOf } from '../state/variant-qrels.ts';
import { againstFull } from './against-full.ts';
import { type Completeness, completenessOf, estimateUnfound } from './completeness.ts';
import { scoreFilled } from './filling.ts';
import { describeFilter, groupsByTask } from './run-filter.ts';
import { usualMeasure } from './samples.ts';
import { noTopicsIn, perTopic, type TaskScores } from './scoring.ts';
import { type Evidence, readStudy, TOP } from './study-reading.ts';

const eachOf = ({ runs }: Snapshot, prefix: 'F-' | 'P:', by: Subject) =>
  sortedIds(runs.map((run) => subjectOf(run, by))).map((name) => `${prefix}${by}=${name}`);

/** Kuriyama et al.'s Table 6, with every group. */
function fullSet(snapshot: Snapshot): string[] {
  const byTask =
    snapshot.tasks.length > 1 ? [...eachOf(snapshot, 'P:', 'task'), ...eachOf(snapshot, 'F-', 'task')] : [];
  return ['F-I', ...eachOf(snapshot, 'F-', 'group'), 'P', ...byTask];
}

export function analysisChoices(snapshot: Snapshot): AnalysisChoices {
  const depths = [5, 10, 20, 50]
    .filter((depth) => depth < (snapshot.pool?.settings.depth ?? 0))
    .map((depth) => `P@${depth}`);
  const reduced = snapshot.pool
    ? [...fullSet(snapshot), ...depths, ...(snapshot.hasPairs ? ['F-expansion', 'P:direct'] : [])]
    : [];
  const labellers = [...snapshot.accounts.values()].filter(({ role }) => role === 'assessor' || role === 'model');
  return {
    tasks: snapshot.tasks,
    languages: snapshot.languages,
    runs: snapshot.runs.map(({ name, task, group, fields }) => ({ name, task, group, fields })),
    variants: [...reduced, ...labellers.map(({ role, name }) => `F:${role}=${name}`)],
    ...(snapshot.modelNames.length > 0 && { models: snapshot.modelNames }),
    ...(isJudgedInPart(snapshot) && { sampled: true }),
  };
}

export const namesVariants = ({ variant = [], leaveOut = [] }: StudyRequest): boolean =>
  variant.length + leaveOut.length > 0;

function variantsOf(snapshot: Snapshot, request: StudyRequest): Variant[] {
  const named = [...(request.leaveOut ?? []).flatMap((by) => eachOf(snapshot, 'F-', by)), ...(request.variant ?? [])];
  const variants = ['F', ...(namesVariants(request) ? named : fullSet(snapshot))].map(parseVariant);
  return [...new Map(variants.map((variant) => [variant.name, variant])).values()];
}

function variantResults(task: TaskScores, variants: readonly Variant[], mean: MeanName): VariantResult[] {
  const compare = againstFull(task, MEANS[mean]);
  const scaled = (variant: number) => task.runs.map((_, run) => perTopic(task, run, variant).map(SCALES[mean].to));
  const retest = significantDifferences(scaled(0));
  const namesOf = (test: (run: number) => boolean) => task.runs.filter((_, run) => test(run)).map(({ name }) => name);
  const full = compare(0).means;
  const fullRanks = ranksOf(full);
  const byRun = (values: number[]) => Object.fromEntries(task.runs.map(({ name }, run) => [name, values[run]!]));
  return variants.map(({ name, label, subject }, index) => {
    const { means, ...statistics } = compare(index);
    const ranks = ranksOf(means);
    const own = range(task.runs.length).filter(
      (run) => subject?.leftOut && subjectOf(task.runs[run]!, subject.by) === subject.name,
    );
    const [before, after] = [sum(own.map((run) => full[run]!)), sum(own.map((run) => means[run]!))];
    return {
      variant: name,
      label,
      ...statistics,
      scores: byRun(means),
      ranks: byRun(ranks),
      rankChanges: byRun(ranks.map((rank, run) => fullRanks[run]! - rank)),
      ...(own.length > 0 && {
        leftOut: {
          runs: own.map((run) => task.runs[run]!.name),
          change: (after - before) / own.length,
          relativeChange: before > 0 ? (after - before) / before : null,
        },
      }),
      conclusions: {
        winners: namesOf((run) => ranks[run] === 1),
        leftTopTen: namesOf((run) => fullRanks[run]! <= TOP && ranks[run]! > TOP),
        enteredTopTen: namesOf((run) => fullRanks[run]! > TOP && ranks[run]! <= TOP),
        ...retest(scaled(index)),
      },
    };
  });
}

function evidenceOf({ pooledRuns }: Snapshot, task: string, topics: readonly Completeness[]): Evidence {
  const total = (what: 'judged' | 'relevant' | 'unsourced' | 'waiting') => sum(topics.map((topic) => topic[what]));
  return {
    pooledGroups: sortedIds(pooledRuns.filter((run) => run.task === task).map(({ group }) => group)),
    unsourced: total('unsourced') / total('relevant'),
    waiting: total('waiting') / (total('waiting') + total('judged')),
  };
}

export function study(snapshot: Snapshot, request: StudyRequest): Study {
  const { level = 'relaxed', mean = 'arithmetic', minRigid, fillWith } = request;
  const measure = parseMeasure(request.measure ?? usualMeasure(snapshot, fillWith));
  const variants = variantsOf(snapshot, request);
  const groups = groupsByTask(snapshot, request);
  const completeness = new Map<string, Completeness>();
  const scored = scoreFilled(snapshot, fillWith, {
    groups,
    measures: [measure],
    level,
    minRigid,
    variants: variants.slice(1).map((variant) => qrelsOf(snapshot, variant)),
    onScored: (state) => completeness.set(state.topic, completenessOf(state, snapshot.scale, level)),
    bestOfGroupBy: request.bestOfGroup ? mean : undefined,
  });
  const tasks = scored.tasks.map((task, index): TaskStudy => {
    const incompleteTopics = task.topics.flatMap(({ topic, depth, variants: [full] }) => {
      const reason = incompleteness(full!.relevant, depth, snapshot.pool?.settings, completeness.get(topic));
      return reason ? { topic, reason } : [];
    });
    const results = task.topics.length > 0 ? variantResults(task, variants, mean) : [];
    const { topTen } = scored;
    if (topTen)
      for (const [variant, result] of results.entries())
        result.topTen = Object.fromEntries(task.runs.map(({ name }, run) => [name, topTen(index, run, variant)]));
    const figures = {
      task: task.task,
      topics: task.topics.length,
      runs: task.runs.map(({ name, group, fields }) => ({ run: name, group, fields })),
      variants: results,
      droppedTopics: task.dropped,
      incompleteTopics,
    };
    const evidence = evidenceOf(
      snapshot,
      task.task,
      task.topics.map(({ topic }) => completeness.get(topic)!),
    );
    return {
      ...figures,
      reading: results.length > 0 ? readStudy(figures, evidence, measure, level) : [noTopicsIn(task.task, minRigid)],
    };
  });
  const { unfound, reading } = estimateUnfound([...completeness.values()], isJudgedInPart(snapshot));
  return {
    measure: measure.name,
    level,
    mean,
    ...describeFilter(request),
    unfound,
    tasks,
    reading,
    warnings: [...scored.warnings, ...stalePoolWarnings(snapshot)],
    ...(fillWith && { filledWith: fillWith }),
  };
}
