/** The one pass behind scores, study, compare and simulate: a topic at a time, every run under every variant. */

import type { Level } from '../../../schema/api/campaign.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { getOrAdd } from '../../ir/collections.ts';
import { IdTable } from '../../ir/id-table.ts';
import type { Measure } from '../../ir/measures/catalogue.ts';
import { NOT_POOLED, UNJUDGED } from '../../ir/measures/judged-ranking.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { gainAt, isRelevant, meetsMinRigid } from '../../ir/scale.ts';
import { MEANS, type MeanName } from '../../ir/statistics/means.ts';
import { parseTask } from '../../ir/task.ts';
import { TopicScorer } from '../../ir/variant-scoring.ts';
import { parseVariant } from '../../ir/variants.ts';
import { awaitsRuling } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { judgedTopics } from '../../store/judgments.ts';
import { readRanking, readVocabulary, type StoredRun, topicsOfRun } from '../../store/runs.ts';
import { isJudgedInPart } from '../state/judged-in-part.ts';
import { languagesOf } from '../state/languages.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { describeEmptyRigidLevel } from '../state/tally.ts';
import { loadTopic, type TopicState, type Work } from '../state/topic-state.ts';
import { qrelsOf, type VariantQrels } from '../state/variant-qrels.ts';
import { loadWithoutNonrelevant } from '../state/without-nonrelevant.ts';
import { bestOfEachGroup, type RunGroup } from './run-filter.ts';
import { missingFromSample, sampledDocuments, sampleWarnings } from './samples.ts';

export interface ScoringPlan {
  groups: readonly RunGroup[];
  measures: readonly Measure[];
  /** Besides F, which always comes first. */
  variants?: readonly VariantQrels[];
  level?: Level;
  minRigid?: number;
  /** Called before the variants are asked about a topic. */
  onTopic?(state: TopicState): void;
  /** Hears each topic once, perhaps without the works that are plainly not relevant. */
  onScored?(state: TopicState): void;
  /** A topic's works with other final grades, for F and every variant. */
  regrade?(state: TopicState): Work[];
  /** Keeps only each group's best run, by this mean of the first measure under F. */
  bestOfGroupBy?: MeanName;
}

export interface VariantOnTopic {
  relevant: number;
  /** Relevant under F as well. */
  kept: number;
  /** By measure, then run. */
  scores: Float64Array[];
}

export interface TaskScores extends RunGroup {
  topics: { topic: string; depth: number | null; variants: VariantOnTopic[] }[];
  /** By the minimum of rigid-relevant documents. */
  dropped: string[];
}

const noJudgments = () => new Refusal(problem('no-judgments'));

/** The documents of a topic that can affect a score, with their grades under each variant. */
class TopicGrades {
  readonly documents: string[] = [];
  private readonly works: Work[] = [];
  private readonly byVariant: Int32Array[];
  private readonly byCollection = new Map<
    string,
    { grades: Int32Array[]; judged: boolean; rigid: number; unknown: number }
  >();
  private languages: Map<string, string> | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    readonly state: TopicState,
    variants: readonly VariantQrels[],
    level: Level,
    everything: boolean,
  ) {
    const relevantLabels = new Set<string | null>(
      snapshot.scale.filter((grade) => isRelevant(grade, level)).map(({ label }) => label),
    );
    for (const work of state.works) {
      if (!everything && !work.events.some(({ grade }) => relevantLabels.has(grade))) continue;
      for (const document of work.documents) {
        this.documents.push(document);
        this.works.push(work);
      }
    }
    this.byVariant = variants.map((qrels) => {
      const grades = new Int32Array(this.documents.length);
      for (let i = 0; i < grades.length; i++) {
        const standing = qrels(state, this.works[i]!, this.documents[i]!);
        const gain = standing === undefined ? NOT_POOLED : standing === 'unjudged' ? UNJUDGED : gainAt(standing, level);
        grades[i] = everything || gain > 0 ? gain : NOT_POOLED;
      }
      return grades;
    });
  }

  inLanguages(languages: readonly string[] | null) {
    return getOrAdd(this.byCollection, String(languages), () => {
      const { snapshot, state } = this;
      const rigidLabels = snapshot.scale.filter((grade) => isRelevant(grade, 'rigid')).map(({ label }) => label);
      const belongs = (document: string) => !languages || languages.includes(this.languageOf(document));
      const collection = { grades: this.byVariant, judged: false, rigid: 0, unknown: 0 };
      for (const { verdict, documents } of state.works) {
        if (verdict.grade === null) continue;
        const isRigid = rigidLabels.includes(verdict.grade);
        for (const document of documents) {
          if (belongs(document)) {
            collection.judged = true;
            if (isRigid) collection.rigid++;
          } else if (!this.languageOf(document) && verdict.grade !== snapshot.scale.at(-1)!.label) collection.unknown++;
        }
      }
      const inside = this.documents.map(belongs);
      if (inside.includes(false))
        collection.grades = this.byVariant.map((grades) => grades.map((grade, i) => (inside[i] ? grade : NOT_POOLED)));
      return collection;
    });
  }

  private languageOf(document: string): string {
    if (!this.languages) {
      const documents = [
        ...this.documents,
        ...this.state.works.flatMap((work) => (work.verdict.grade === null ? [] : work.documents)),
      ];
      this.languages = new Map(
        languagesOf(this.snapshot, this.state, documents).map((lang, index) => [documents[index]!, lang]),
      );
    }
    return this.languages.get(document)!;
  }
}

function countRelevant(grades: Int32Array, underF: Int32Array): Pick<VariantOnTopic, 'relevant' | 'kept'> {
  const counts = { relevant: 0, kept: 0 };
  for (let i = 0; i < grades.length; i++) {
    if (grades[i]! <= 0) continue;
    counts.relevant++;
    if (underF[i]! > 0) counts.kept++;
  }
  return counts;
}

function keepBest(task: TaskScores, mean: MeanName): TaskScores {
  const kept = bestOfEachGroup(
    task.runs,
    task.runs.map((_, run) => MEANS[mean](perTopic(task, run))),
  );
  const narrowed = (variant: VariantOnTopic) => ({
    ...variant,
    scores: variant.scores.map((byRun) => Float64Array.from(kept, (run) => byRun[run]!)),
  });
  return {
    ...task,
    runs: kept.map((run) => task.runs[run]!),
    topics: task.topics.map((topic) => ({ ...topic, variants: topic.variants.map(narrowed) })),
  };
}

function whyNothingIsFound(campaign: Campaign, runs: readonly StoredRun[], judged: readonly string[]): Message {
  const names = (some: readonly StoredRun[]) => listSome(some.map(({ name }) => name));
  const apart = runs.filter(({ id }) => !topicsOfRun(campaign, id).some((topic) => judged.includes(topic)));
  const [theirs] = apart[0] ? topicsOfRun(campaign, apart[0].id) : [];
  return theirs === undefined
    ? `No relevant document is in ${names(runs)}. Do the runs and the judgments spell document IDs alike?`
    : problem('topics-disjoint', { runs: names(apart), theirs, judged: judged[0]! });
}

export function scoreRuns(snapshot: Snapshot, plan: ScoringPlan): { tasks: TaskScores[]; warnings: Message[] } {
  const { campaign, scale } = snapshot;
  const { measures, level = 'relaxed', minRigid = 0, bestOfGroupBy } = plan;
  if (judgedTopics(campaign).length === 0) throw noJudgments();
  const variants = [qrelsOf(snapshot, parseVariant('F')), ...(plan.variants ?? [])];
  const tasks = plan.groups.map((group): TaskScores => ({ ...group, topics: [], dropped: [] }));
  const collections = tasks.map(({ task }) => parseTask(task).documentLanguages);
  const everything = measures.some((measure) => measure.seesNonrelevant);
  const strangers = new Set(tasks.flatMap(({ runs }) => runs.map(({ name }) => name)));
  const labels = new Set<string>();
  const asSample = isJudgedInPart(snapshot) && !plan.regrade;
  const answered = new Set<string>();
  const totals = { pooledWithout: 0, sampledWithout: 0, unknownLanguage: 0 };
  for (const topic of snapshot.topicsWithWork) {
    let loaded: TopicState | undefined;
    const gradesOf = (state: TopicState) => {
      plan.onTopic?.(state);
      loaded = state;
      const regraded = plan.regrade ? { ...state, works: plan.regrade(state) } : state;
      return new TopicGrades(snapshot, regraded, variants, level, everything);
    };
    let topicGrades = everything || plan.onTopic ? undefined : gradesOf(loadWithoutNonrelevant(snapshot, topic));
    // Only all of a topic's works can show that it has no judgment in some collection.
    if (!topicGrades || !collections.every((languages) => topicGrades!.inLanguages(languages).judged))
      topicGrades = gradesOf(loadTopic(snapshot, topic));
    const { state } = topicGrades;
    plan.onScored?.(loaded!);
    for (const { verdict, runs } of state.works) {
      if (verdict.grade !== null) labels.add(verdict.grade);
      else if (!(asSample && state.sample) && (runs.length > 0 || awaitsRuling(verdict))) totals.pooledWithout++;
    }
    totals.pooledWithout += state.passedOver?.pooledUnjudged ?? 0;
    if (state.sample) totals.sampledWithout += missingFromSample(state);
    const sample = measures.some(({ infers }) => infers) ? sampledDocuments(state, topicGrades.documents) : undefined;
    let documentOf: Int32Array | undefined;
    let unknown = 0;
    for (const [index, task] of tasks.entries()) {
      const collection = topicGrades.inLanguages(collections[index]!);
      unknown = Math.max(unknown, collection.unknown);
      if (!collection.judged) continue;
      if (!meetsMinRigid(collection.rigid, minRigid)) {
        task.dropped.push(topic);
        continue;
      }
      documentOf ??= IdTable.of(topicGrades.documents).findEach(readVocabulary(campaign, topic));
      const rankings = task.runs.map(({ id }) => readRanking(campaign, id, topic));
      if (rankings.some(({ length }) => length > 0)) answered.add(topic);
      const scorer = new TopicScorer(rankings, documentOf, measures, scale[0]!.gain, sample);
      const scored = collection.grades.map((grades) => ({
        ...countRelevant(grades, collection.grades[0]!),
        scores: scorer.score(grades),
      }));
      for (const [run, { name }] of task.runs.entries())
        if (strangers.has(name) && scorer.findsRelevant(run, collection.grades[0]!)) strangers.delete(name);
      task.topics.push({ topic, depth: state.depth, variants: scored });
    }
    totals.unknownLanguage += unknown;
  }
  if (labels.size === 0) throw noJudgments();
  const unanswered = [...new Set(tasks.flatMap(({ topics }) => topics.map(({ topic }) => topic)))].filter(
    (topic) => !answered.has(topic),
  );
  const warnings = [
    answered.size > 0 &&
      unanswered.length > 0 &&
      problem('topics-unanswered', { count: unanswered.length, topics: listSome(unanswered, 5) }),
    totals.pooledWithout > 0 &&
      `${plural(totals.pooledWithout, 'pooled work')} without a final judgment, scored as not relevant.`,
    measures[0]!.aboutJudging &&
      `${measures[0]!.name} says how fully a run was judged, not how good it is. The higher figure is ranked first, and counts as the win.`,
    ...(asSample ? sampleWarnings(measures, totals.sampledWithout) : []),
    totals.unknownLanguage > 0 && problem('relevant-without-language', { count: totals.unknownLanguage }),
    ...(level === 'rigid' || minRigid > 0 ? describeEmptyRigidLevel(scale, labels) : []),
    ...tasks.map(({ task, topics, runs }) => {
      if (topics.length === 0) return noTopicsIn(task, minRigid);
      const lost = runs.filter(({ name }) => strangers.has(name));
      const somethingToFind = topics.some(({ variants: [full] }) => full!.relevant > 0);
      const judged = topics.map(({ topic }) => topic);
      return lost.length > 0 && somethingToFind && whyNothingIsFound(campaign, lost, judged);
    }),
  ];
  return {
    tasks: bestOfGroupBy ? tasks.map((task) => keepBest(task, bestOfGroupBy)) : tasks,
    warnings: warnings.filter((warning) => warning !== false),
  };
}

export const noTopicsIn = (task: string, minRigid = 0): string =>
  `Task ${task} has no topic with ${minRigid > 0 ? `at least ${minRigid} rigid-relevant documents` : 'a final judgment'} in its languages, so it cannot be scored.`;

export const perTopic = ({ topics }: TaskScores, run: number, variant = 0, measure = 0): number[] =>
  topics.map(({ variants }) => variants[variant]!.scores[measure]![run]!);
