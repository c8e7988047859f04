/** Every route: who may call it, what it takes and what it returns. The server, the client and OpenAPI all read this. */

import { type Static, type TSchema, Type } from '@sinclair/typebox';
import * as analyses from './analyses.ts';
import { Count, Done, Flag, Id, Input, Keyed, List, Messages, Nullable, Optional, Positive, Text } from './basics.ts';
import {
  Grouping,
  ListedTopic,
  QrelsRequest,
  Renaming,
  Run,
  RunEdit,
  ScaleChanged,
  ScaleEdit,
  Settings,
  Status,
  Topic,
  TopicEdit,
} from './campaign.ts';
import { CorpusStatus } from './corpus.ts';
import { History, Reclaimed, Undone } from './history.ts';
import { CheckReport, FileKind, ImportOptions, ImportRequest, Job, Preview } from './imports.ts';
import * as judging from './judging.ts';
import * as people from './people.ts';
import { PoolReport, PoolSettings, Steered } from './pool.ts';
import { SecondLookRequest, SecondLooks } from './second-looks.ts';
import { Table, TableFormat, View } from './views.ts';

export type Access = 'public' | readonly people.Role[];

export interface Route {
  access: Access;
  summary: string;
  /** The query string of a GET or an upload, and the JSON body otherwise. */
  input?: TSchema;
  /** The body is a file. */
  upload?: true;
  /** A schema for JSON, or the media type of a download. */
  reply: TSchema | string;
}

const ORGANIZER = ['organizer'] as const;
const ASSESSOR = ['assessor'] as const;
const JUDGES = ['organizer', 'assessor'] as const;
const ANALYSTS = ['organizer', 'researcher'] as const;
const EVERYONE = ['organizer', 'assessor', 'researcher'] as const;

const OfTopic = Input({ topic: Id });
const OfTopics = Input({ topics: List(Id, { minItems: 1 }) });
const Warned = Type.Object({ warnings: Messages });
const Named = Input({ name: Id });
const Link = Type.Object({ name: Text, token: Text });
const Analysis = <T extends TSchema>(result: T) => Type.Object({ result, view: View });
const PoolAndView = Analysis(PoolReport);
const TEXT = 'text/plain';

export const ROUTES = {
  'POST /api/session': {
    access: 'public',
    summary: "Exchange a link's token for a cookie",
    input: Input({ token: Id }),
    reply: people.Me,
  },
  'DELETE /api/session': { access: 'public', summary: 'Sign out', reply: Done },
  'GET /api/openapi.json': { access: 'public', summary: 'This description', reply: 'application/json' },
  'GET /api/me': { access: EVERYONE, summary: 'Who is signed in, and to which campaign', reply: people.Me },

  'GET /api/my-topics': { access: ASSESSOR, summary: 'My topics and my progress', reply: List(judging.MyTopic) },
  'GET /api/worklist': {
    access: ASSESSOR,
    summary: 'My works in a topic, in my order',
    input: OfTopic,
    reply: judging.Worklist,
  },
  'POST /api/works': {
    access: JUDGES,
    summary: 'The text of works',
    input: Input({ works: List(Id, { maxItems: 50 }) }),
    reply: List(judging.WorkText),
  },
  'GET /api/twins': {
    access: ASSESSOR,
    summary: 'The near-duplicates among my works in a topic',
    input: OfTopic,
    reply: List(judging.Twins),
  },
  'GET /api/search': {
    access: JUDGES,
    summary: 'Search the documents',
    input: judging.SearchRequest,
    reply: judging.SearchResults,
  },
  'POST /api/judgments': {
    access: JUDGES,
    summary: 'Save grades, rulings, concessions and comments, in order',
    input: judging.EntryBatch,
    reply: List(judging.Receipt),
  },
  'GET /api/reconciliation': {
    access: JUDGES,
    summary: "A topic's disagreements. What it shows is recorded as seen.",
    input: judging.ReconciliationRequest,
    reply: judging.Reconciliation,
  },
  'POST /api/finish': { access: ASSESSOR, summary: 'Say that I have finished a topic', input: OfTopic, reply: Done },
  'GET /api/news': {
    access: JUDGES,
    summary: 'Whether anything has changed since an earlier reply',
    input: judging.NewsRequest,
    reply: judging.News,
  },

  'GET /api/status': { access: ANALYSTS, summary: 'Counts, and what is still missing', reply: Status },
  'GET /api/progress': { access: ORGANIZER, summary: 'Progress by topic and assessor', reply: people.Progress },
  'GET /api/settings': { access: ORGANIZER, summary: 'The settings', reply: Settings },
  'PATCH /api/settings': {
    access: ORGANIZER,
    summary: 'Change settings',
    input: Type.Partial(Settings),
    reply: Settings,
  },
  'PUT /api/scale': {
    access: ORGANIZER,
    summary: 'Replace the grade scale',
    input: ScaleEdit,
    reply: ScaleChanged,
  },
  'GET /api/topics': { access: ANALYSTS, summary: 'The topics', reply: List(Topic) },
  'PUT /api/topics': { access: ORGANIZER, summary: 'Add a topic, or replace its texts', input: TopicEdit, reply: Done },
  'GET /api/topics/all': {
    access: ORGANIZER,
    summary: 'Every topic ID, the dropped ones too',
    reply: List(ListedTopic),
  },
  'POST /api/topics/rename': {
    access: ORGANIZER,
    summary: "Change a topic's ID everywhere",
    input: Renaming,
    reply: Done,
  },
  'POST /api/topics/drop': {
    access: ORGANIZER,
    summary: 'Leave topics out of queues, scores and releases',
    input: OfTopics,
    reply: Done,
  },
  'POST /api/topics/restore': { access: ORGANIZER, summary: 'Take dropped topics back', input: OfTopics, reply: Done },
  'POST /api/topics/deepen': {
    access: ORGANIZER,
    summary: 'Take topics a step deeper, whatever their yield',
    input: OfTopics,
    reply: Steered,
  },
  'POST /api/topics/stop': {
    access: ORGANIZER,
    summary: 'Keep topics at their present depth',
    input: OfTopics,
    reply: Steered,
  },
  'GET /api/runs': { access: ANALYSTS, summary: 'The runs', reply: List(Run) },
  'PATCH /api/runs': { access: ORGANIZER, summary: 'Edit, withdraw or restore a run', input: RunEdit, reply: Run },
  'POST /api/runs/rename': { access: ORGANIZER, summary: 'Rename a run', input: Renaming, reply: Run },
  'POST /api/runs/group': {
    access: ORGANIZER,
    summary: 'Set groups by a pattern on names',
    input: Grouping,
    reply: List(Run),
  },
  'GET /api/history': { access: ORGANIZER, summary: 'Every change to the campaign', reply: History },
  'POST /api/history/undo': {
    access: ORGANIZER,
    summary: 'Take back a change',
    input: Input({ id: Positive }),
    reply: Undone,
  },
  'POST /api/history/reclaim': { access: ORGANIZER, summary: 'Delete what is kept only for undoing', reply: Reclaimed },
  'GET /api/pool': {
    access: ANALYSTS,
    summary: 'The current pool',
    reply: Type.Object({ pool: Nullable(PoolAndView) }),
  },
  'POST /api/pool/preview': {
    access: ORGANIZER,
    summary: 'Try pool settings',
    input: PoolSettings,
    reply: PoolAndView,
  },
  'POST /api/pool': { access: ORGANIZER, summary: 'Build the pool', input: PoolSettings, reply: PoolAndView },

  'GET /api/corpus': {
    access: ORGANIZER,
    summary: 'The connected index, and the texts copied from it',
    reply: CorpusStatus,
  },
  'POST /api/corpus/copy': { access: ORGANIZER, summary: 'Start copying the texts that are still lacking', reply: Job },
  'POST /api/corpus/disconnect': {
    access: ORGANIZER,
    summary: 'Stop using the index',
    reply: Type.Object({ index: Text, warnings: Messages }),
  },

  'GET /api/people': { access: ORGANIZER, summary: 'The accounts', reply: List(people.Person) },
  'POST /api/people': {
    access: ORGANIZER,
    summary: 'Add an account, with its first token',
    input: people.NewPerson,
    reply: Link,
  },
  'PATCH /api/people': {
    access: ORGANIZER,
    summary: 'Set the languages that someone reads',
    input: Input({ name: Id, languages: people.LanguagesRead }),
    reply: Done,
  },
  'POST /api/people/rename': { access: ORGANIZER, summary: 'Rename an account', input: Renaming, reply: Done },
  'POST /api/people/link': { access: ORGANIZER, summary: 'Issue another token', input: Named, reply: Link },
  'POST /api/people/revoke': {
    access: ORGANIZER,
    summary: "End all of someone's tokens and sign-ins",
    input: Named,
    reply: Done,
  },
  'POST /api/assignments': {
    access: ORGANIZER,
    summary: 'Assign topics',
    input: people.AssignRequest,
    reply: people.Assignments,
  },
  'POST /api/assignments/balance': {
    access: ORGANIZER,
    summary: 'Assign by load and language',
    input: people.BalanceRequest,
    reply: people.Assignments,
  },
  'POST /api/assignments/hand-over': {
    access: ORGANIZER,
    summary: "Pass someone's topics on, with their grades",
    input: people.HandOverRequest,
    reply: people.Assignments,
  },

  'GET /api/second-looks': {
    access: ORGANIZER,
    summary: 'The works sent back, and what came of it',
    reply: Analysis(SecondLooks),
  },
  'POST /api/second-looks': {
    access: ORGANIZER,
    summary: 'Send back the works on which a model differs most, among random others',
    input: SecondLookRequest,
    reply: Analysis(SecondLooks),
  },

  'POST /api/uploads': {
    access: ORGANIZER,
    summary: 'Upload one file',
    upload: true,
    input: Named,
    reply: Type.Object({ upload: Text, bytes: Count }),
  },
  'DELETE /api/uploads': { access: ORGANIZER, summary: 'Discard an upload', input: Input({ upload: Id }), reply: Done },
  'POST /api/imports/preview': {
    access: ORGANIZER,
    summary: 'Recognise an upload and read its first records',
    input: Input({ upload: Id, kind: Optional(FileKind), options: Optional(ImportOptions) }),
    reply: Preview,
  },
  'POST /api/imports': { access: ORGANIZER, summary: 'Start importing uploads', input: ImportRequest, reply: Job },
  'POST /api/checks': {
    access: ORGANIZER,
    summary: 'Check uploaded runs without storing them; `options` says how to read each, in the same order',
    input: Input({ uploads: List(Id, { minItems: 1 }), options: Optional(List(ImportOptions)) }),
    reply: CheckReport,
  },
  'POST /api/baselines': {
    access: ORGANIZER,
    summary: 'Start adding a varied set of baseline runs',
    input: Input({ task: Optional(Text), depth: Optional(Positive) }),
    reply: Job,
  },
  'GET /api/jobs': {
    access: ORGANIZER,
    summary: 'How an import or a set of baselines is going',
    input: Input({ id: Id }),
    reply: Job,
  },

  'GET /api/export/qrels': { access: ANALYSTS, summary: 'Qrels', input: QrelsRequest, reply: TEXT },
  'GET /api/export/qrels/warnings': {
    access: ANALYSTS,
    summary: 'What to know about those qrels',
    input: QrelsRequest,
    reply: Warned,
  },
  'GET /api/export/release/warnings': {
    access: ORGANIZER,
    summary: 'What to know about the release',
    input: Input({ partial: Optional(Flag) }),
    reply: Warned,
  },
  'GET /api/export/pool': {
    access: ANALYSTS,
    summary: 'The pool with its sources',
    reply: 'text/tab-separated-values',
  },
  'GET /api/export/judgments': { access: ORGANIZER, summary: 'Every judgment event', reply: 'application/jsonl' },
  'GET /api/export/answers': {
    access: ORGANIZER,
    summary: "Every model's answers, with their prompts",
    reply: 'application/jsonl',
  },
  'GET /api/export/changed-grades': {
    access: ORGANIZER,
    summary: 'Every final grade that an import, a pool or an assignment changed',
    reply: 'application/jsonl',
  },
  'GET /api/export/release': {
    access: ORGANIZER,
    summary: 'The test collection',
    input: Input({ partial: Optional(Flag) }),
    reply: 'application/zip',
  },
  'GET /api/export/report': {
    access: ANALYSTS,
    summary: 'The overview page',
    input: analyses.ReportRequest,
    reply: 'text/html',
  },

  'GET /api/analysis-choices': {
    access: ANALYSTS,
    summary: 'The tasks, runs and variants on offer',
    reply: analyses.AnalysisChoices,
  },
  'GET /api/scores': {
    access: ANALYSTS,
    summary: 'The leaderboard',
    input: analyses.ScoresRequest,
    reply: Analysis(analyses.Scores),
  },
  'GET /api/study': {
    access: ANALYSTS,
    summary: 'A pool-reduction study',
    input: analyses.StudyRequest,
    reply: Analysis(analyses.Study),
  },
  'GET /api/compare': {
    access: ANALYSTS,
    summary: 'Significance tests',
    input: analyses.CompareRequest,
    reply: Analysis(analyses.Comparison),
  },
  'GET /api/simulate': {
    access: ANALYSTS,
    summary: 'Pooling strategies, replayed',
    input: analyses.SimulateRequest,
    reply: Analysis(analyses.Simulation),
  },
  'GET /api/agreement': {
    access: ANALYSTS,
    summary: 'Agreement between assessors, and how far each model can be trusted',
    input: analyses.AgreementRequest,
    reply: Analysis(analyses.Agreement),
  },
  'POST /api/tables': {
    access: ANALYSTS,
    summary: 'Write a table in a text format',
    input: Input({ table: Table, format: TableFormat }),
    reply: TEXT,
  },
} as const satisfies Record<string, Route>;

export type RouteName = keyof typeof ROUTES;

export type InputOf<Name extends RouteName> = (typeof ROUTES)[Name] extends { input: infer Schema extends TSchema }
  ? Static<Schema>
  : undefined;

export type ReplyOf<Name extends RouteName> = (typeof ROUTES)[Name]['reply'] extends infer Schema extends TSchema
  ? Static<Schema>
  : string | Uint8Array;

const Value = Type.Unsafe<string | number | true>({ type: ['string', 'number', 'boolean'] });

const Problem = Type.Object({
  code: Type.String({ description: '"other" where nothing in particular would mend it.' }),
  values: Keyed(Value),
  place: Optional(Text),
  cause: Text,
  advice: Optional(Text),
  remedies: List(
    Type.Object({ step: Optional(Text), topic: Optional(Text), option: Optional(Text), value: Optional(Value) }),
  ),
});

export const Failure = Type.Object({ message: Text, problems: List(Problem) });
