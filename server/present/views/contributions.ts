import type { Level } from '../../../schema/api/campaign.ts';
import type { Table } from '../../../schema/api/views.ts';
import { plural, printf } from '../../../schema/view/number.ts';
import { contributions } from '../../campaign/analyses/contributions.ts';
import { describePool } from '../../campaign/pooling/pool-report.ts';
import type { Snapshot } from '../../campaign/state/snapshot.ts';
import { coverage } from '../../ir/variants.ts';
import { inPaperOrder, letterOf, POOL_KEY, poolTable, withKey } from './pool.ts';
import { columnsOf, headed, table } from './table.ts';

const FULL = 'F is the full set of judgments.';

const KEYS: Record<string, string> = {
  pool: `${POOL_KEY} ${FULL}`,
  sources: `People make the preliminary search before pooling, and the interactive search after it. ${FULL}`,
  'by-task': `P stands for pool. ${FULL}`,
  'without-task': `P stands for pool. ${FULL}`,
  unique: 'P is the whole pool.',
  coverage: FULL,
};

export const CONTRIBUTION_TABLES = Object.keys(KEYS);

/** The tables as people read them. */
export function contributionTables(snapshot: Snapshot, level?: Level): Table[] {
  const keys: Record<string, string> = {
    ...KEYS,
    ...(!snapshot.hasPairs && {
      pool: `Depth is how many documents are taken from each run. A work is a document to be judged. ${FULL}`,
    }),
    ...(snapshot.tasks.length > 1 && { unique: "P is the whole pool, and P(task) the pool of one task's runs." }),
  };
  return contributionData(snapshot, level, true).map((data) => withKey(data, keys[data.id]!));
}

/** Kuriyama et al.'s Tables 4, 5, 8, 9 and 10. Scripts take the last row for the overall mean, so get no second one. */
export function contributionData(snapshot: Snapshot, level: Level = 'relaxed', meanOfSearched = false): Table[] {
  const pool = describePool(snapshot);
  if (!pool) return [];
  const {
    topics,
    searched,
    tasks,
    groups,
    relevant,
    unique,
    pooled,
    languages: found,
  } = contributions(snapshot, level);
  const languages = inPaperOrder(found);
  const heading = (lang: string, label: string) => (lang ? `${letterOf(lang)}(${label})` : label);
  const averageShare = (lang: string, column: string, over = topics) => {
    const share = coverage(
      over.map((topic) => relevant(topic, lang, column)),
      over.map((topic) => relevant(topic, lang, 'F')),
    );
    return share === null ? null : printf(share * 100, 1);
  };
  const byTopic = (
    id: string,
    title: string,
    parts: [column: string, label: string][],
    note: string,
    part: string[] = [],
  ) => {
    const columns = languages.flatMap((lang) => parts.map(([column, label]) => ({ lang, column, label })));
    const rows = topics.map((topic) => [topic, ...columns.map(({ lang, column }) => relevant(topic, lang, column))]);
    const shares = (label: string, over: string[]) => [
      label,
      ...columns.map(({ lang, column }) => averageShare(lang, column, over)),
    ];
    const foot = [shares('ave % F', topics), ...(part.length > 0 ? [shares('ave % F, searched', part)] : [])];
    const ofPart =
      part.length > 0 ? ` Searched: over the ${plural(part.length, 'topic')} with an interactive search.` : '';
    const made = table(
      id,
      `${title} (${level})`,
      [
        ...columnsOf({ Topic: 'text' }),
        ...headed(
          columns.map(({ lang, label }) => heading(lang, label)),
          'count',
        ),
      ],
      [...rows, ...foot],
      `${note} ave % F: mean share of F, over topics with a relevant document.${ofPart}`,
    );
    return { ...made, foot: foot.length };
  };

  const sizes = poolTable(pool);
  const poolLanguages = inPaperOrder(pool.topics.flatMap(({ expanded }) => Object.keys(expanded ?? {})));
  if (poolLanguages.length > 0) {
    sizes.rows.push([
      'ave % F',
      '',
      ...['P:direct', 'P'].flatMap((column) => poolLanguages.map((lang) => averageShare(lang, column))),
      '',
    ]);
    sizes.foot = 1;
    sizes.note += ` ave % F: mean share of the ${level}-relevant documents.`;
  }
  const hasOther = topics.some((topic) => languages.some((lang) => relevant(topic, lang, 'other') > 0));
  const sources = ['P', 'PP', 'I', ...(hasOther ? ['other'] : []), 'F'];
  const scopes = languages.flatMap((lang) =>
    [...(tasks.length > 1 ? tasks : []), null].map((task) => ({ lang, task })),
  );
  return [
    sizes,
    byTopic(
      'sources',
      'Relevant documents by source',
      sources.map((source) => [source, source]),
      `P: pooled from runs. PP: from the preliminary search only. I: from interactive search only.${hasOther ? ' other: judged, with none of these sources.' : ''}`,
      meanOfSearched ? searched : [],
    ),
    ...(tasks.length > 1
      ? [
          byTopic(
            'by-task',
            "Relevant documents in each task's pool",
            tasks.map((task) => [`P:task=${task}`, `P(${task})`]),
            "P(task): from that task's runs.",
          ),
          byTopic(
            'without-task',
            "Relevant documents without each task's pool",
            tasks.map((task) => [`F-task=${task}`, `F−P(${task})`]),
            "F−P(task): F without what only that task's runs found.",
          ),
        ]
      : []),
    table(
      'unique',
      `Unique relevant documents by group (${level})`,
      [
        ...columnsOf({ Group: 'text' }),
        ...headed(
          scopes.map(({ lang, task }) => heading(lang, task ? `P(${task})` : 'P')),
          'count',
        ),
      ],
      groups.map((group) => [
        group,
        ...scopes.map(({ lang, task }) => (task === null || pooled(group, task) ? unique(group, lang, task) : '')),
      ]),
      "Relevant documents that no other group's runs brought to that pool.",
    ),
    table(
      'coverage',
      `Each group's own coverage (${level})`,
      [
        ...columnsOf({ Group: 'text' }),
        ...headed(
          languages.map((lang) => (lang ? heading(lang, '% F') : '% F')),
          'count',
        ),
      ],
      groups.map((group) => [group, ...languages.map((lang) => averageShare(lang, `P:group=${group}`))]),
      "% F: mean share of a topic's relevant documents that the group's pooled runs found, to the pool's depth.",
    ),
  ];
}
