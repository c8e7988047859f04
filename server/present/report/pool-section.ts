/** The report's account of the pool, after Kuriyama et al.'s Tables 4, 5 and 8 to 10. */
import type { Level } from '../../../schema/api/campaign.ts';
import type { Table, View } from '../../../schema/api/views.ts';
import { plural } from '../../../schema/view/number.ts';
import { describePool } from '../../campaign/pooling/pool-report.ts';
import type { Snapshot } from '../../campaign/state/snapshot.ts';
import { contributionTables } from '../views/contributions.ts';
import { poolView, savingOf } from '../views/pool.ts';

/** Where no search found anything, the columns for searches hold only zeros. */
function withoutIdleSearches(sources: Table): Table {
  const isSearch = sources.columns.map(({ heading }) => /\b(PP|I)\)?$/.test(heading));
  if (sources.rows.some((row) => row.some((cell, column) => isSearch[column] && Number(cell) > 0))) return sources;
  const others = <T>(cells: T[]) => cells.filter((_, column) => !isSearch[column]);
  const note = sources
    .note!.replace(/(PP:|I:|People make)[^.]*\. /g, '')
    .replace('none of these sources', 'no source in this pool');
  return { ...sources, columns: others(sources.columns), rows: sources.rows.map(others), note };
}

/** Both have a row for each group. */
const sideBySide = (unique: Table, coverage: Table, level: Level): Table => ({
  id: 'groups',
  title: `Each group's own coverage, and its unique relevant documents (${level})`,
  columns: [
    ...coverage.columns,
    ...unique.columns.slice(1).map((column) => ({ ...column, heading: `Unique in ${column.heading}` })),
  ],
  rows: coverage.rows.map((row, group) => [...row, ...unique.rows[group]!.slice(1)]),
  note: `${coverage.note} Unique: ${unique.note!.replace('Relevant', 'relevant')}`,
});

export function poolSection(snapshot: Snapshot, level: Level): View {
  const pool = describePool(snapshot);
  if (!pool) return { tables: [], charts: [], reading: ['No pool has been built.'] };
  const { depth, minDepth, minYield, maxSize, runsPerGroup, lastResortTasks = [] } = pool.settings;
  const inEachTask = snapshot.tasks.length > 1 ? ' in each task' : '';
  const method = [
    `${minYield === undefined ? 'The' : 'Up to the'} top ${depth} documents of ${runsPerGroup ? `each group's ${plural(runsPerGroup, 'highest-priority run')}${inEachTask}` : 'every run'} were pooled.`,
    ...savingOf(pool),
    maxSize &&
      (minYield === undefined
        ? `The depth was lowered, to ${minDepth} at the least, where a topic's pool exceeded ${plural(maxSize, 'work')}.`
        : `It also stops where the next layer would take it past ${plural(maxSize, 'work')}.`),
    lastResortTasks.length > 0 && `A run of ${lastResortTasks.join(' or ')} was pooled only for a group with no other.`,
    `The pool holds ${poolView(pool).reading[0]}`,
  ];
  const all = contributionTables(snapshot, level);
  const tables = all.flatMap((table) => {
    if (table.id === 'unique')
      return sideBySide(
        table,
        all.find(({ id }) => id === 'coverage')!,
        level,
      );
    if (table.id === 'sources') return withoutIdleSearches(table);
    return table.id === 'coverage' ? [] : table;
  });
  return { tables, charts: [], reading: [method.filter(Boolean).join(' ')] };
}
