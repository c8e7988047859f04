import { type Static, Type } from '@sinclair/typebox';
import { Count, Flag, Id, Input, List, Messages, Nullable, OneOf, Optional, Positive, Text, Texts } from './basics.ts';

export const Level = OneOf(['rigid', 'relaxed']);
export type Level = Static<typeof Level>;

export const Grade = Input({
  label: Text,
  gain: Count,
  level: Nullable(OneOf(['rigid', 'relaxed'], { description: 'The strictest level at which the grade is relevant.' })),
  description: Text,
});
export type Grade = Static<typeof Grade>;

export const TopicText = Input({ lang: Text, title: Text, description: Text, narrative: Text, concepts: Text });
export type TopicText = Static<typeof TopicText>;

export const Topic = Input({ id: Id, texts: List(TopicText) });
export type Topic = Static<typeof Topic>;

export const TopicEdit = Input({
  ...Topic.properties,
  replaces: Optional(
    List(TopicText, { description: 'The texts that were edited. If others stand by now, it is refused.' }),
  ),
});
export type TopicEdit = Static<typeof TopicEdit>;

export const ListedTopic = Type.Object({ ...Topic.properties, dropped: Flag });
export type ListedTopic = Static<typeof ListedTopic>;

export const ScaleEdit = Input({
  grades: List(Grade),
  gradeMap: Optional(Type.String({ maxLength: 1000, description: 'What present grades become, such as S=2,A=2.' })),
  replaces: Optional(
    List(Grade, { description: 'The scale that was edited. If another stands by now, it is refused.' }),
  ),
});
export type ScaleEdit = Static<typeof ScaleEdit>;

export const ScaleChanged = Type.Object({ finalGradesChanged: Count, warnings: Messages });
export type ScaleChanged = Static<typeof ScaleChanged>;

export const Renaming = Input({ from: Id, to: Id });

export const Grouping = Input({
  pattern: Type.String({
    minLength: 1,
    maxLength: 200,
    description: 'On names: * stands for anything, and {group} for the group.',
  }),
  group: Optional(Id),
  dryRun: Optional(Flag),
});
export type Grouping = Static<typeof Grouping>;

export const Settings = Input({
  name: Type.String({ minLength: 1, maxLength: 200 }),
  guidelines: Type.String({ maxLength: 1_000_000 }),
  order: OneOf(['random', 'retrieved', 'id']),
  seed: Count,
  rules: OneOf(['none', 'ntcir4']),
});
export type Settings = Static<typeof Settings>;

export const Run = Type.Object({
  name: Text,
  group: Text,
  task: Text,
  fields: Text,
  priority: Count,
  withdrawn: Flag,
  topics: Count,
  lines: Count,
});
export type Run = Static<typeof Run>;

export const RunEdit = Input({
  name: Id,
  group: Optional(Id),
  task: Optional(Id),
  fields: Optional(Type.String({ maxLength: 1000 })),
  priority: Optional(Positive),
  // Null must not be read as false, which would restore the run.
  withdrawn: Optional(Nullable(Flag)),
});
export type RunEdit = Static<typeof RunEdit>;

export const Step = Type.Object({
  step: OneOf(['topics', 'documents', 'runs', 'pool', 'people', 'assign', 'judge', 'release']),
  done: Flag,
  advice: Text,
  command: Text,
});
export type Step = Static<typeof Step>;

export const BackupStatus = Type.Object(
  {
    succeededAt: Nullable(Text),
    failure: Nullable(Type.Object({ at: Text, message: Text }, { description: 'The latest since that success.' })),
  },
  { description: "The server's hourly backups. Times are in ISO 8601." },
);
export type BackupStatus = Static<typeof BackupStatus>;

export const Status = Type.Object({
  name: Text,
  topics: Count,
  documents: Count,
  pairs: Count,
  runs: Count,
  groups: Count,
  tasks: Texts,
  languages: Texts,
  assessors: Count,
  pooled: Count,
  judgments: Count,
  unjudged: Count,
  disputed: Count,
  cannotJudge: Count,
  warnings: Messages,
  steps: List(Step),
  backup: BackupStatus,
});
export type Status = Static<typeof Status>;

export const QrelsFormat = OneOf(['trec', 'ntcir', 'ntcireval', 'sampled']);
export type QrelsFormat = Static<typeof QrelsFormat>;

export const QrelsRequest = Input({
  level: Optional(OneOf(['rigid', 'relaxed', 'graded'])),
  lang: Optional(Text),
  variant: Optional(Text),
  minRigid: Optional(Count),
  format: Optional(QrelsFormat),
  partial: Optional(Flag),
});
export type QrelsRequest = Static<typeof QrelsRequest>;
