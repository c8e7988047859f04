import { type Static, Type } from '@sinclair/typebox';
import {
  Count,
  Flag,
  Input,
  Keyed,
  List,
  Messages,
  Nullable,
  OneOf,
  Optional,
  Positive,
  Real,
  Text,
  Texts,
} from './basics.ts';
import { Level } from './campaign.ts';
import { Share } from './pool.ts';

const Statistic = Nullable(Real);
const Mean = OneOf(['arithmetic', 'geometric']);
const scope = { level: Optional(Level), minRigid: Optional(Count) };

const runFilter = {
  task: Optional(Text),
  group: Optional(Texts),
  fields: Optional(Texts),
  bestOfGroup: Optional(Flag),
};
const RunFilter = Type.Object(runFilter);
export type RunFilter = Static<typeof RunFilter>;

const selection = Optional(Type.String({ description: 'The filter on the runs, in words.' }));

const fillWith = Optional(
  Type.String({ minLength: 1, description: 'A model whose labels count where people gave none.' }),
);
const TopTen = Type.Object(
  { byModel: Real, ungraded: Real },
  { description: "With filled holes: shares of a run's top ten, averaged over topics." },
);

export const AnalysisChoices = Type.Object({
  tasks: Texts,
  languages: Texts,
  runs: List(Type.Object({ name: Text, task: Text, group: Text, fields: Text })),
  variants: Texts,
  models: Optional(Texts),
  sampled: Optional(Type.Boolean({ description: 'Only a sample of the pool is judged.' })),
});
export type AnalysisChoices = Static<typeof AnalysisChoices>;

export const ScoresRequest = Input({
  ...scope,
  ...runFilter,
  measure: Optional(Texts),
  mean: Optional(Mean),
  perTopic: Optional(Flag),
  fillWith,
});
export type ScoresRequest = Static<typeof ScoresRequest>;

export const ReportRequest = Input({ ...scope, ...runFilter, measure: Optional(Texts) });
export type ReportRequest = Static<typeof ReportRequest>;

export const Scores = Type.Object({
  measures: Texts,
  level: Level,
  mean: Mean,
  selection,
  tasks: List(
    Type.Object({
      task: Text,
      topics: Count,
      runs: List(
        Type.Object({
          run: Text,
          group: Text,
          fields: Text,
          rank: Count,
          scores: Keyed(Real),
          intervals: Keyed(Nullable(List(Real, { description: 'The 95% confidence interval.' }))),
          pAgainstBest: Keyed(
            Nullable(Type.Number({ description: "Paired t, with Holm's correction for all pairs." })),
          ),
          perTopic: Optional(Keyed(Keyed(Real))),
          topTen: Optional(TopTen),
        }),
      ),
    }),
  ),
  warnings: Messages,
  filledWith: Optional(Text),
});
export type Scores = Static<typeof Scores>;

export const StudyRequest = Input({
  ...scope,
  ...runFilter,
  measure: Optional(Text),
  mean: Optional(Mean),
  variant: Optional(Texts),
  leaveOut: Optional(List(OneOf(['group', 'run', 'task']))),
  fillWith,
});
export type StudyRequest = Static<typeof StudyRequest>;

export const VariantResult = Type.Object({
  variant: Text,
  label: Text,
  relevant: Count,
  coverage: Statistic,
  tau: Statistic,
  tauAP: Statistic,
  scores: Keyed(Real),
  ranks: Keyed(Count),
  rankChanges: Keyed(Type.Integer({ description: 'Places gained against F; negative for a fall.' })),
  leftOut: Optional(Type.Object({ runs: Texts, change: Real, relativeChange: Statistic })),
  conclusions: Type.Object({
    winners: Texts,
    leftTopTen: Texts,
    enteredTopTen: Texts,
    significant: Type.Integer({ description: 'Pairs of runs that differ under F, by a paired t-test at 0.05.' }),
    vanished: Type.Integer({ description: 'Those that no longer do.' }),
    reversed: Type.Integer({ description: 'Those that now differ significantly the other way.' }),
  }),
  topTen: Optional(Keyed(TopTen)),
});
export type VariantResult = Static<typeof VariantResult>;

export const TaskStudy = Type.Object({
  task: Text,
  topics: Count,
  runs: List(Type.Object({ run: Text, group: Text, fields: Text })),
  variants: List(VariantResult),
  droppedTopics: Texts,
  incompleteTopics: List(Type.Object({ topic: Text, reason: Text })),
  reading: Texts,
});
export type TaskStudy = Static<typeof TaskStudy>;

export const Study = Type.Object({
  measure: Text,
  level: Level,
  mean: Mean,
  selection,
  unfound: Nullable(Type.Number({ description: 'How many more relevant works twice the depth would find.' })),
  tasks: List(TaskStudy),
  reading: List(Text, { description: 'What holds for all tasks.' }),
  warnings: Messages,
  filledWith: Optional(Text),
});
export type Study = Static<typeof Study>;

export const CompareRequest = Input({
  ...scope,
  ...runFilter,
  run: Optional(Texts),
  all: Optional(Flag),
  measure: Optional(Text),
  seed: Optional(Count),
  trials: Optional(Type.Integer({ minimum: 1, maximum: 1_000_000 })),
});
export type CompareRequest = Static<typeof CompareRequest>;

export const Comparison = Type.Object({
  measure: Text,
  level: Level,
  selection,
  topics: Count,
  seed: Count,
  trials: Count,
  means: Keyed(Real),
  pairs: List(
    Type.Object({
      runs: Texts,
      difference: Real,
      wins: Count,
      losses: Count,
      ties: Count,
      pSign: Statistic,
      t: Statistic,
      pT: Statistic,
      effectSize: Statistic,
      confidenceInterval: Nullable(List(Real)),
      pBootstrap: Statistic,
      pRandomisation: Real,
      pTukey: Real,
      pHolm: Statistic,
      differences: Keyed(Real),
    }),
  ),
  warnings: Messages,
});
export type Comparison = Static<typeof Comparison>;

const Unjudged = OneOf(['nonrelevant', 'skip']);

export const SimulateRequest = Input({
  ...scope,
  ...runFilter,
  measure: Optional(Text),
  strategy: Optional(List(OneOf(['depth', 'mtf', 'maxmean', 'yield']))),
  budget: Optional(List(Positive, { maxItems: 100 })),
  unjudged: Optional(Unjudged),
  minYield: Optional(Share),
  minDepth: Optional(Positive),
  step: Optional(Positive),
  seed: Optional(Count),
});
export type SimulateRequest = Static<typeof SimulateRequest>;

export const Simulation = Type.Object({
  measure: Text,
  level: Level,
  selection,
  seed: Count,
  unjudged: Unjudged,
  neverJudged: Count,
  yieldRule: Optional(Type.Object({ minYield: Real, minDepth: Count, step: Count })),
  tasks: List(
    Type.Object({
      task: Text,
      topics: Count,
      relevant: Count,
      strategies: List(
        Type.Object({
          strategy: Text,
          points: List(
            Type.Object({
              budget: Count,
              judgments: Count,
              relevant: Count,
              coverage: Statistic,
              tau: Statistic,
              tauAP: Statistic,
            }),
          ),
        }),
      ),
    }),
  ),
  warnings: Messages,
});
export type Simulation = Static<typeof Simulation>;

const PairAgreement = Type.Object({
  assessors: Texts,
  items: Count,
  disagreements: Count,
  kappa: Statistic,
  linear: Statistic,
  quadratic: Statistic,
  rigid: Statistic,
  relaxed: Statistic,
  alpha: Statistic,
  leftOut: Count,
  overlap: Type.Object({ rigid: Statistic, relaxed: Statistic }),
  confusion: List(List(Count)),
  nearChance: Flag,
});
export type PairAgreement = Static<typeof PairAgreement>;

const Alpha = Type.Object({ value: Statistic, assessors: Count, items: Count, leftOut: Count });

export const AgreementRequest = Input({ measure: Optional(Text), level: Optional(Level) });
export type AgreementRequest = Static<typeof AgreementRequest>;

export const ModelTrust = Type.Object({
  model: Text,
  task: Text,
  measure: Text,
  level: Level,
  topics: Count,
  compared: Type.Number({ description: "The share of the runs' top ten that both the model and people graded." }),
  tau: Statistic,
  tauTopTen: Statistic,
  meanScore: Real,
  flattery: Type.Number({ description: "What the model's labels add to the runs' mean score." }),
  relevant: Count,
  relevantByModel: Count,
  runs: List(Type.Object({ run: Text, score: Real, rank: Count, scoreByModel: Real, rankByModel: Count })),
});
export type ModelTrust = Static<typeof ModelTrust>;

export const Agreement = Type.Object({
  pairs: List(PairAgreement),
  grades: Texts,
  models: Texts,
  modelsAgainstFinal: List(PairAgreement),
  alpha: Alpha,
  changedAfterSeeing: Type.Integer({
    description: "Grades given or changed after seeing another's, which do not enter.",
  }),
  topics: List(Type.Object({ topic: Text, pairs: List(PairAgreement), alpha: Alpha })),
  warnings: Messages,
  modelTrust: Optional(List(ModelTrust)),
});
export type Agreement = Static<typeof Agreement>;
