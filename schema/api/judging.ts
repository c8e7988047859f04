import { type Static, Type } from '@sinclair/typebox';
import { Count, Flag, Id, Input, List, Nullable, OneOf, Optional, Text, Texts } from './basics.ts';
import { Level, Topic } from './campaign.ts';
import { Seat, Stage } from './people.ts';

export const Document = Type.Object({ id: Text, lang: Text, title: Text, date: Text, text: Text });
export type Document = Static<typeof Document>;

export const WorkText = Type.Object({
  work: Type.String({ description: 'The ID of any document of the work names the work.' }),
  documents: List(Document),
  withoutText: Texts,
});
export type WorkText = Static<typeof WorkText>;

const Offset = Type.Integer({ minimum: 0, maximum: 1e9, description: "In UTF-16 code units of the document's text." });

export const Evidence = Input({ document: Id, start: Offset, end: Offset, text: Type.String({ maxLength: 20_000 }) });
export type Evidence = Static<typeof Evidence>;

/** One person's view of one work. */
export const Mark = Type.Object({
  grade: Nullable(Text),
  cannotJudge: Flag,
  unsure: Flag,
  note: Type.String({ maxLength: 20_000 }),
  evidence: Nullable(Evidence),
});
export type Mark = Static<typeof Mark>;

export const WorklistItem = Type.Object({ work: Text, documents: Texts, title: Text, lang: Text, ...Mark.properties });
export type WorklistItem = Static<typeof WorklistItem>;

export const Worklist = Type.Object({
  topic: Topic,
  seat: Seat,
  pooled: Flag,
  languages: Texts,
  works: List(WorklistItem),
  /** Search results with a flag, note or passage, but no grade. */
  flagged: List(WorklistItem),
});
export type Worklist = Static<typeof Worklist>;

export const MyTopic = Type.Object({
  topic: Topic,
  seat: Seat,
  stage: Stage,
  judged: Count,
  works: Count,
  unsure: Count,
  disputes: Nullable(Type.Integer({ description: 'Null until reconciliation opens.' })),
});
export type MyTopic = Static<typeof MyTopic>;

const Milliseconds = Type.Integer({ minimum: 0, maximum: 1e12 });

export const Entry = Input({
  key: Type.String({
    minLength: 8,
    maxLength: 100,
    description: 'Idempotency key: an entry sent twice is stored once.',
  }),
  kind: OneOf(['grade', 'ruling', 'concession', 'comment']),
  topic: Id,
  work: Id,
  ...Type.Partial(Mark).properties,
  activeMs: Optional(Milliseconds),
  awayMs: Optional(Milliseconds),
  query: Optional(Type.String({ maxLength: 2000, description: 'The search that found the work.' })),
});
export type Entry = Static<typeof Entry>;

export const EntryBatch = Input({
  person: Type.String({ description: 'Who made the entries. It must be who is signed in.' }),
  campaign: Optional(Text),
  entries: List(Entry, { maxItems: 100 }),
});
export type EntryBatch = Static<typeof EntryBatch>;

export const Receipt = Type.Object({ key: Text, saved: Flag, refusal: Optional(Text) });
export type Receipt = Static<typeof Receipt>;

export const SearchRequest = Input({
  q: Text,
  lang: Optional(Text),
  offset: Optional(Type.Integer({ minimum: 0, maximum: 1000 })),
});
export type SearchRequest = Static<typeof SearchRequest>;

export const SearchResults = Type.Object({
  hits: List(
    Type.Object({
      work: Text,
      documents: Texts,
      document: Text,
      lang: Text,
      title: Text,
      snippet: List(Type.Object({ text: Text, match: Flag })),
    }),
  ),
  matches: Count,
  capped: Type.Boolean({ description: 'More documents match than were ranked.' }),
  nextOffset: Nullable(Count),
  problem: Nullable(OneOf(['no-terms', 'only-not', 'too-long', 'no-documents'])),
});
export type SearchResults = Static<typeof SearchResults>;

export const Dispute = Type.Object({
  work: Text,
  title: Text,
  cause: OneOf(['disputed', 'conflict', 'cannot-judge']),
  crosses: Nullable(Level),
  opinions: List(Type.Object({ name: Text, seat: Nullable(Seat), ...Mark.properties })),
  settled: Nullable(OneOf(['ruling', 'concession', 'agreement'])),
  grade: Nullable(Text),
  revisit: Flag,
  canRule: Flag,
  history: List(
    Type.Object({
      at: Text,
      name: Nullable(Text),
      kind: OneOf(['grade', 'final', 'ruling', 'concession', 'comment']),
      document: Text,
      grade: Nullable(Text),
      cannotJudge: Flag,
      note: Text,
    }),
  ),
});
export type Dispute = Static<typeof Dispute>;

export const Reconciliation = Type.Object({ topic: Topic, seat: Nullable(Seat), open: Flag, disputes: List(Dispute) });
export type Reconciliation = Static<typeof Reconciliation>;
