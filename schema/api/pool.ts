import { type Static, Type } from '@sinclair/typebox';
import { Count, Input, Keyed, List, Messages, OneOf, Optional, Positive, Real, Text, Texts } from './basics.ts';

export const Share = Type.Number({ minimum: 0, maximum: 1 });

export const PoolSettings = Input({
  depth: Type.Integer({ minimum: 1, maximum: 1_000_000 }),
  minDepth: Optional(Positive),
  step: Optional(Positive),
  maxSize: Optional(Positive),
  runsPerGroup: Optional(Positive),
  lastResortTasks: Optional(Texts),
  minYield: Optional({ ...Share, description: 'Deepen a topic while this share of its last layer is relevant.' }),
  sample: Optional(
    Type.String({ maxLength: 1000, description: "Each stratum's last rank and the share to judge: 10:1,100:0.2." }),
  ),
});
export type PoolSettings = Static<typeof PoolSettings>;

export const DepthState = OneOf(['judging', 'due', 'dry', 'deepest', 'budget', 'stopped'], {
  description:
    'Its last layer is being judged, or has just earned another; or it stopped for low yield, at the greatest depth, at the budget, or by hand.',
});
export type DepthState = Static<typeof DepthState>;

export const Layer = Type.Object({ depth: Count, works: Count, graded: Count, relevant: Count });
export type Layer = Static<typeof Layer>;

export const Deepening = Type.Object({ depth: Count, state: DepthState, layers: List(Layer) });
export type Deepening = Static<typeof Deepening>;

export const Steered = Type.Object({
  topics: List(Type.Object({ topic: Text, ...Deepening.properties })),
  finalGradesChanged: Count,
  warnings: Messages,
});
export type Steered = Static<typeof Steered>;

export const PoolReport = Type.Object({
  runs: Texts,
  topics: List(
    Type.Object({
      topic: Text,
      depth: Count,
      size: Count,
      direct: Optional(Keyed(Count)),
      expanded: Optional(Keyed(Count)),
      state: Optional(DepthState),
      sampled: Optional(Type.Integer({ description: 'Of its works, those drawn to be judged.' })),
    }),
  ),
  settings: PoolSettings,
  works: Count,
  unjudged: Type.Integer({ description: 'Pooled works that nobody has graded; in a sampled pool, those drawn.' }),
  withoutText: Count,
  secondsPerWork: Real,
  hours: Type.Number({ description: 'To judge the unjudged works, with two assessors to a topic.' }),
  finalGradesChanged: Optional(Type.Integer({ description: 'By building this pool.' })),
  warnings: Messages,
  mostUnjudged: Optional(Type.Integer({ description: 'If every topic that has not stopped goes as deep as it may.' })),
  sample: Optional(
    Type.Object({
      seed: Count,
      strata: List(Type.Object({ depth: Count, rate: Real, works: Count, sampled: Count })),
      gradedOutside: Type.Integer({ description: 'Pooled works that have a grade but were not drawn.' }),
    }),
  ),
});
export type PoolReport = Static<typeof PoolReport>;

export const BaselineSet = Type.Object({
  depth: Count,
  runs: List(Type.Object({ run: Text, task: Text, system: Text, newWorks: Count })),
  warnings: Messages,
});
export type BaselineSet = Static<typeof BaselineSet>;
