/** The report's account of the collection, after Kishida et al.'s overview of NTCIR-4. */
import type { View } from '../../../schema/api/views.ts';
import { plural, thousands } from '../../../schema/view/number.ts';
import { topicsInOrder } from '../../../schema/view/reading-order.ts';
import { collectionSize } from '../../campaign/analyses/collection-size.ts';
import { judgedDocuments, within } from '../../campaign/exports/final-judgments.ts';
import { collectionsOf } from '../../campaign/state/languages.ts';
import type { Snapshot } from '../../campaign/state/snapshot.ts';
import { count, sum } from '../../ir/collections.ts';
import { listSome } from '../../ir/refusal.ts';
import { isRelevant, LEVELS, meetsMinRigid } from '../../ir/scale.ts';
import { inPaperOrder } from '../views/pool.ts';
import { columnsOf, headed, table } from '../views/table.ts';

/** With more relevant documents than a run may return, no run can reach an AP of 1. */
const RUN_LENGTH = 1000;
const MOST_LISTED = 20;

const LANGUAGE_NAMES = new Intl.DisplayNames('en', { type: 'language' });
const languageName = (lang: string) =>
  /^[a-z]{2,3}$/.test(lang) ? LANGUAGE_NAMES.of(lang)! : lang || 'Language not stated';

/** Kuriyama et al.'s Table 1. */
export function documentsView(snapshot: Snapshot): View {
  const { documents, pairs } = collectionSize(snapshot);
  const rows = [
    ...inPaperOrder(documents.keys()).map((lang) => [languageName(lang), thousands(documents.get(lang)!)]),
    ...(documents.size > 1 ? [['All documents', thousands(sum(documents.values()))]] : []),
    ...pairs.map(([a, b, works]) => [
      `Pairs in ${inPaperOrder([a, b]).map(languageName).join(' and ')}`,
      thousands(works),
    ]),
  ];
  const title = `Documents${pairs.length > 0 ? ' and pairs' : ''} in the collection`;
  return {
    tables: [table('documents', title, { Collection: 'text', Number: 'count' }, rows)],
    charts: [],
    reading: [],
  };
}

export function submissionsView({ runs, tasks, pooledRuns }: Snapshot): View {
  const row = (label: string, inTask: (run: { task: string }) => boolean) => {
    const own = runs.filter(inTask);
    return [label, own.length, new Set(own.map(({ group }) => group)).size, count(pooledRuns, inTask)];
  };
  const rows = [
    ...tasks.map((task) => row(task, (run) => run.task === task)),
    ...(tasks.length > 1 ? [row('All', () => true)] : []),
  ];
  if (rows.length === 0) return { tables: [], charts: [], reading: ['There are no runs yet.'] };
  return {
    tables: [
      table(
        'runs',
        'Runs and groups by task',
        { Task: 'text', Runs: 'count', Groups: 'count', 'Pooled runs': 'count' },
        tasks.length > 1 ? rows : [],
      ),
    ],
    charts: [],
    reading: [
      `${plural(new Set(runs.map(({ group }) => group)).size, 'group')} submitted ${plural(runs.length, 'run')}${tasks.length > 1 ? ` to ${tasks.length} tasks` : ''}.`,
    ],
  };
}

export function relevanceView(snapshot: Snapshot): View {
  const { judgments } = judgedDocuments(snapshot);
  const topics = topicsInOrder([...within(judgments, null).keys()]);
  if (topics.length === 0) return { tables: [], charts: [], reading: ['There are no final judgments yet.'] };
  const collections = collectionsOf(snapshot).map(({ name, languages }) => {
    const part = within(judgments, languages);
    const relevant = LEVELS.map((level) =>
      topics.map((topic) => count(part.get(topic) ?? [], ({ final }) => final && isRelevant(final, level))),
    );
    return {
      name,
      judged: sum([...part.values()].map(({ length }) => length)),
      relevant,
      dropped: topics.filter((_, index) => !meetsMinRigid(relevant[0]![index]!)),
    };
  });
  const whole = collections.at(-1)!;
  const isNtcirScale = String(snapshot.scale.flatMap(({ label, level }) => (level === 'rigid' ? label : []))) === 'S,A';
  const crowded = collections.flatMap(({ name, relevant }) =>
    LEVELS.flatMap((level, index) => {
      const over = topics.filter((_, topic) => relevant[index]![topic]! > RUN_LENGTH);
      return over.length > 0 ? `${listSome(over, 30)} (${name}, ${level})` : [];
    }),
  );
  return {
    tables: [
      table(
        'collections',
        'Relevant documents by collection and level',
        {
          Collection: 'text',
          Judged: 'count',
          Rigid: 'count',
          Relaxed: 'count',
          'Topics with three rigid or more': 'count',
          'Topics with fewer': 'text',
        },
        collections.map(({ name, judged, relevant, dropped }) => [
          name,
          judged,
          ...relevant.map(sum),
          topics.length - dropped.length,
          // The next table shows which they are.
          dropped.length > MOST_LISTED ? plural(dropped.length, 'topic') : dropped.join(', ') || 'none',
        ]),
        `NTCIR scores runs only on the topics with at least three rigid-relevant documents${isNtcirScale ? ', by its rule 3-in-S+A' : ''}.`,
      ),
      table(
        'relevant',
        'Relevant documents by topic',
        [
          ...columnsOf({ Topic: 'text' }),
          ...headed(
            collections.flatMap(({ name }) =>
              LEVELS.map((level) => (collections.length > 1 ? `${name} ${level}` : level)),
            ),
            'count',
          ),
        ],
        topics.map((topic, index) => [
          topic,
          ...collections.flatMap(({ relevant }) => relevant.map((counts) => counts[index]!)),
        ]),
      ),
    ],
    charts: [],
    reading: [
      `${plural(topics.length, 'topic has', 'topics have')} ${plural(whole.judged, 'judgment')} in all: ${thousands(sum(whole.relevant[0]!))} relevant at the rigid level and ${thousands(sum(whole.relevant[1]!))} at the relaxed.`,
      crowded.length > 0
        ? `Topics with over 1,000 relevant documents, on which a run of 1,000 cannot reach an AP of 1: ${crowded.join('; ')}.`
        : 'No topic has over 1,000 relevant documents in any collection.',
    ],
  };
}
