import { type Static, Type } from '@sinclair/typebox';
import { Count, Flag, Id, Input, List, Message, Nullable, OneOf, Optional, Text, Texts } from './basics.ts';
import { Level, Topic } from './campaign.ts';
import { Seat, Stage } from './people.ts';

const Offset = Type.Integer({ minimum: 0, maximum: 1e9, description: "In UTF-16 code units of the document's text." });

/** A span of a web page's text. In a list of them, a block follows the one that holds it. */
export const Block = Type.Object({
  kind: OneOf(['heading', 'list', 'numbered', 'item', 'quote', 'table', 'row', 'cell', 'header', 'pre']),
  depth: Type.Integer({ description: 'How many blocks hold it.' }),
  start: Offset,
  end: Offset,
  level: Optional(Type.Integer({ description: 'Of a heading.' })),
  first: Optional(Type.Integer({ description: "A numbered list's first number." })),
  columns: Optional(Count),
  rows: Optional(Count),
  spaced: Optional(Type.String({ description: 'Preformatted text with its own white space.' })),
});
export type Block = Static<typeof Block>;

export const Document = Type.Object({ id: Text, lang: Text, title: Text, date: Text, text: Text });
export type Document = Static<typeof Document>;

export const StructuredDocument = Type.Object({ ...Document.properties, structure: Optional(List(Block)) });
export type StructuredDocument = Static<typeof StructuredDocument>;

export const WorkText = Type.Object({
  work: Type.String({ description: 'The ID of any document of the work names the work.' }),
  documents: List(StructuredDocument),
  withoutText: Texts,
  awaited: Optional(List(Text, { description: 'Those of them whose text has yet to be copied from the index.' })),
});
export type WorkText = Static<typeof WorkText>;

export const Evidence = Input({
  document: Id,
  field: Optional(OneOf(['title'], { description: 'The offsets are in the headline, not the text.' })),
  start: Offset,
  end: Offset,
  text: Type.String({ maxLength: 20_000 }),
});
export type Evidence = Static<typeof Evidence>;

/** One person's view of one work. */
export const Mark = Type.Object({
  grade: Nullable(Text),
  cannotJudge: Flag,
  unsure: Flag,
  note: Type.String({ maxLength: 20_000 }),
  /** The last of the passages that is in the text. An entry that gives it replaces that one. */
  evidence: Nullable(Evidence),
  passages: List(Evidence),
});
export type Mark = Static<typeof Mark>;

const Version = Nullable(
  Type.String({ description: 'Names the grade that stands, for "replaces" in the next entry.' }),
);

const Held = OneOf(['stale', 'late'], {
  description: 'Kept, but not counted. stale: made without knowing a newer grade. late: made after a hand-over.',
});

const Choice = Type.Object({ grade: Nullable(Text), cannotJudge: Flag });

/** A grade that was held back, and waits for someone to choose between it and the one that stands. */
export const Rival = Type.Object({
  name: Text,
  at: Text,
  ...Choice.properties,
  held: OneOf(['stale', 'late', 'paired'], {
    description: 'As in a receipt; or given to a document that was paired later.',
  }),
});
export type Rival = Static<typeof Rival>;

/** A change to what works are judged by. `lang` is the language of a topic's field. */
export const Edit = Type.Object({
  id: Count,
  at: Text,
  field: OneOf(['title', 'description', 'narrative', 'concepts', 'guidelines', 'scale']),
  lang: Text,
  before: Text,
  after: Text,
});
export type Edit = Static<typeof Edit>;

export const WorklistItem = Type.Object({
  work: Text,
  documents: Texts,
  title: Text,
  lang: Text,
  ...Mark.properties,
  version: Version,
  edition: Type.Integer({ description: 'The grade was given before every edit with a higher id.' }),
  inherited: Optional(Type.Boolean({ description: 'Another holder of the seat gave the grade.' })),
  rivals: Optional(List(Rival)),
  secondLook: Optional(Type.Boolean({ description: 'The organizer asks for it to be graded again.' })),
});
export type WorklistItem = Static<typeof WorklistItem>;

/** A work whose final grade no longer depends on the caller's. */
export const Decided = Type.Object({
  work: Text,
  by: OneOf(['ruling', 'import']),
  grade: Optional(Nullable(Type.String({ description: "A ruling's; null where it leaves the work out." }))),
});
export type Decided = Static<typeof Decided>;

export const Worklist = Type.Object({
  topic: Topic,
  seat: Seat,
  seats: Type.Integer({ description: 'How many assessors the topic has.' }),
  pooled: Flag,
  languages: Texts,
  works: List(WorklistItem),
  /** Search results with a flag, note or passage, but no grade. */
  flagged: List(WorklistItem),
  decided: List(Decided),
  textStamp: Type.Integer({ description: 'Changes whenever texts or pairs may have.' }),
  edition: Type.Integer({ description: 'For "edition" in entries made from this reply.' }),
  edits: List(Edit),
  mayGrow: Optional(Type.Boolean({ description: 'The pool deepens by yield. It says nothing of this topic.' })),
});
export type Worklist = Static<typeof Worklist>;

export const MyTopic = Type.Object({
  topic: Topic,
  seat: Seat,
  alone: Type.Boolean({ description: 'Nobody else judges the topic.' }),
  stage: Stage,
  judged: Count,
  works: Count,
  unsure: Count,
  disputes: Nullable(Type.Integer({ description: 'Null until reconciliation opens.' })),
  choices: Type.Integer({ description: 'Works with a grade that was held back.' }),
  rulingChoices: Type.Integer({ description: 'Works with a ruling that was held back.' }),
  unfinished: Type.Integer({ description: 'Works graded since the last "I have finished".' }),
  unseen: Type.Integer({ description: 'Works on which reconciliation would first show what others think.' }),
  secondLooks: Optional(Type.Integer({ description: 'Works that the organizer asks to be graded again.' })),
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
  ...Type.Partial(Type.Omit(Mark, ['passages'])).properties,
  addPassages: Optional(List(Evidence, { maxItems: 50 })),
  removePassages: Optional(List(Evidence, { maxItems: 50 })),
  replaces: Optional(
    Nullable(
      Type.String({
        maxLength: 100,
        description:
          'The version of the grade or ruling that its author knew, or the key of their own entry; null for none. ' +
          'If a newer one stands, this entry is held back. Left out, the entry counts. An empty comment withdraws the one named.',
      }),
    ),
  ),
  documents: Optional(
    List(Id, {
      maxItems: 100,
      description: "The work's documents as its author knew them. What was said of others is not overwritten.",
    }),
  ),
  replacesNote: Optional(
    Type.String({
      maxLength: 40_000,
      description: 'The note that was edited. If another stands by now, both are kept.',
    }),
  ),
  edition: Optional(
    Type.Integer({ minimum: 0, maximum: 1e12, description: "The worklist's, when the grade was given." }),
  ),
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

export const Receipt = Type.Object({ key: Text, saved: Flag, refusal: Optional(Message), held: Optional(Held) });
export type Receipt = Static<typeof Receipt>;

/** Two of the caller's works, named by their most alike documents. */
export const Twins = Type.Object({
  documents: List(Text, { minItems: 2, maxItems: 2 }),
  share: Type.Number({ description: 'Of the distinct words in either document, the share that is in both.' }),
});
export type Twins = Static<typeof Twins>;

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
      matchAt: Type.Integer({ description: "Where in the document's text the snippet's match begins." }),
    }),
  ),
  matches: Count,
  capped: Type.Boolean({ description: 'More documents match than were ranked.' }),
  nextOffset: Nullable(Count),
  problem: Nullable(OneOf(['no-terms', 'only-not', 'too-long', 'no-documents', 'unavailable', 'partial'])),
  ranksAll: Optional(Type.Boolean({ description: 'On a cluster: the count may be capped, but the ranking is not.' })),
});
export type SearchResults = Static<typeof SearchResults>;

export const Dispute = Type.Object({
  work: Text,
  documents: Texts,
  title: Text,
  cause: OneOf(['disputed', 'conflict', 'cannot-judge']),
  crosses: Nullable(Level),
  opinions: List(
    Type.Object({
      name: Text,
      seat: Nullable(Seat),
      ...Mark.properties,
      /** The blind grade, where it was changed after seeing another's. */
      beforeSeeing: Optional(Choice),
      /** Where another holder of the seat wrote the note. */
      noteBy: Optional(Text),
      /** Imported as final; the name is then the document's. */
      imported: Optional(Flag),
    }),
  ),
  /** In a conflict: the rulings made on its documents before they were paired. */
  earlierRulings: Optional(List(Type.Object({ document: Text, grade: Nullable(Text) }))),
  settled: Nullable(OneOf(['ruling', 'concession', 'agreement'])),
  grade: Nullable(Text),
  revisit: Flag,
  canRule: Flag,
  version: Version,
  rivals: Optional(List(Rival)),
  history: List(
    Type.Object({
      at: Text,
      name: Nullable(Text),
      kind: OneOf(['grade', 'final', 'ruling', 'concession', 'comment']),
      document: Text,
      grade: Nullable(Text),
      cannotJudge: Flag,
      note: Text,
      decides: Type.Boolean({ description: 'False where only a flag, note or passage changed.' }),
      counts: Type.Boolean({ description: 'False where it was held back.' }),
      afterSeeing: Flag,
    }),
  ),
});
export type Dispute = Static<typeof Dispute>;

export const ReconciliationRequest = Input({
  topic: Id,
  finishedOnly: Optional(
    Type.Boolean({ description: 'Show nothing of works graded since the last "I have finished".' }),
  ),
});
export type ReconciliationRequest = Static<typeof ReconciliationRequest>;

export const Reconciliation = Type.Object({
  topic: Topic,
  seat: Nullable(Seat),
  open: Flag,
  disputes: List(Dispute),
  unjudged: Type.Integer({ description: 'Works that the caller has yet to grade.' }),
  unfinished: Type.Integer({ description: 'Works that the caller has graded since their last "I have finished".' }),
  awaited: Type.Integer({ description: 'Works that the caller has graded, and that are still blind.' }),
  edits: List(Edit),
  edition: Type.Integer({ description: 'For "edition" in entries made from this reply.' }),
});
export type Reconciliation = Static<typeof Reconciliation>;

export const NewsRequest = Input({
  since: Optional(Type.String({ maxLength: 100, description: "An earlier reply's cursor." })),
  topic: Optional(Id),
  edition: Optional(Type.Integer({ minimum: 0, description: 'Of the page that knows the topic by this ID.' })),
  judging: Optional(Type.Boolean({ description: "Only what bears on the caller's worklist." })),
});
export type NewsRequest = Static<typeof NewsRequest>;

export const News = Type.Object({
  cursor: Text,
  person: Text,
  formerNames: Texts,
  renamedTo: Optional(Type.String({ description: "The topic's present ID, if that is another." })),
  campaignChanged: Type.Boolean({ description: 'By an import, a pool, an assignment, an edit or a finish.' }),
  judgmentsChanged: Type.Boolean({
    description: "By someone else, or by an entry of the caller's that was held back.",
  }),
  ownKeys: Type.Array(Text, { description: "The caller's own entries since then, from any device." }),
});
export type News = Static<typeof News>;
