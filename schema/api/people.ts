import { type Static, Type } from '@sinclair/typebox';
import { Count, Flag, Id, Input, List, Messages, Nullable, OneOf, Optional, Real, Text, Texts } from './basics.ts';
import { Grade } from './campaign.ts';
import { ChangeWithGrades } from './history.ts';
import { Deepening, PoolSettings } from './pool.ts';

export const Role = OneOf(['organizer', 'assessor', 'researcher']);
export type Role = Static<typeof Role>;

export const Seat = OneOf(['primary', 'second']);
export type Seat = Static<typeof Seat>;

export const Person = Type.Object({
  name: Text,
  role: OneOf(['organizer', 'assessor', 'researcher', 'model']),
  languages: Texts,
  hasLink: Flag,
  topics: Count,
});
export type Person = Static<typeof Person>;

export const LanguagesRead = List(Text, { maxItems: 1000 });

export const NewPerson = Input({ name: Id, role: Role, languages: Optional(LanguagesRead) });
export type NewPerson = Static<typeof NewPerson>;

export const Me = Type.Object({
  name: Text,
  role: Role,
  languages: Texts,
  formerNames: Texts,
  campaign: Type.Object({ id: Text, name: Text, guidelines: Text, scale: List(Grade), isConnected: Optional(Flag) }),
});
export type Me = Static<typeof Me>;

export const AssignRequest = Input({
  topics: Type.Array(Id, { minItems: 1, description: 'Topic IDs, or the one word "all".' }),
  primary: Id,
  second: Optional(Id),
});
export type AssignRequest = Static<typeof AssignRequest>;

export const BalanceRequest = Input({ topics: Optional(List(Id)), single: Optional(Flag) });
export type BalanceRequest = Static<typeof BalanceRequest>;

export const HandOverRequest = Input({ topics: Optional(List(Id)), from: Id, to: Id });
export type HandOverRequest = Static<typeof HandOverRequest>;

export const Assignments = Type.Object({
  assignments: List(Type.Object({ topic: Text, primary: Text, second: Nullable(Text) })),
  finalGradesChanged: Count,
  warnings: Messages,
});
export type Assignments = Static<typeof Assignments>;

export const Stage = OneOf(['unpooled', 'unassigned', 'judging', 'reconciling', 'finished']);
export type Stage = Static<typeof Stage>;

const SeatProgress = Type.Object({ name: Text, seat: Seat, judged: Count, works: Count });

export const Progress = Type.Object({
  topics: List(
    Type.Object({
      topic: Text,
      title: Text,
      stage: Stage,
      works: Count,
      final: Count,
      relevant: Count,
      disputed: Count,
      cannotJudge: Count,
      revisit: Count,
      choices: Type.Integer({ description: 'Works with a grade or ruling that was held back.' }),
      changedAfterSeeing: Type.Integer({ description: "Grades changed after seeing another's." }),
      seats: List(SeatProgress),
      kappa: Nullable(Real),
      nearChance: Flag,
      searchAdvice: Nullable(Text),
      deepening: Optional(Deepening),
      secondLooks: Optional(Type.Integer({ description: 'Works sent back, and not yet graded again.' })),
    }),
  ),
  assessors: List(
    Type.Object({
      name: Text,
      topics: Count,
      judged: Count,
      works: Count,
      activeHours: Real,
      worksPerHour: Nullable(Real),
      hoursLeft: Nullable(Real),
      lastActive: Nullable(Text),
    }),
  ),
  changes: List(ChangeWithGrades, { description: 'Those that changed final grades, newest first.' }),
  pool: Optional({ ...PoolSettings, description: 'Its settings, if it deepens by yield.' }),
});
export type Progress = Static<typeof Progress>;
