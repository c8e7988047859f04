/** What an import did or would do, in words, for the terminal, the history and the browser alike. */

import type { ImportSummary } from '../api/imports.ts';
import type { Table } from '../api/views.ts';
import { plural, thousands } from './number.ts';

const SHOWN = 5;

const some = (items: readonly string[], total = items.length) =>
  items.slice(0, SHOWN).join(', ') + (total > SHOWN ? ` and ${thousands(total - SHOWN)} more` : '');

type Counts = Pick<ImportSummary, 'unit' | 'added' | 'replaced' | 'unchanged' | 'leftOut' | 'dryRun'>;

export function describeCounts({ unit, added, replaced, unchanged, leftOut, dryRun }: Counts): string {
  const others = Object.entries({ replaced, unchanged, 'left out': leftOut }).filter(([, count]) => count > 0);
  return [
    `${plural(added, unit)} ${dryRun ? 'would be added' : 'added'}`,
    ...others.map(([word, count]) => `${thousands(count)} ${word}`),
  ].join(', ');
}

/** What a look beforehand shows besides the counts. */
export function describeProspects({
  newTopics,
  newAccounts,
  finalGradesChanged,
  missingDocuments,
}: ImportSummary): string[] {
  return [
    newTopics.length > 0 && `${plural(newTopics.length, 'new topic')}: ${some(newTopics)}.`,
    ...newAccounts.map(
      ({ name, role }) => `A new account: ${name}, as ${role === 'model' ? 'a model' : 'an assessor'}.`,
    ),
    finalGradesChanged > 0
      ? `${plural(finalGradesChanged, 'final grade')} would change.`
      : 'No existing final grade would change.',
    missingDocuments &&
      missingDocuments.count > 0 &&
      `The collection lacks ${plural(missingDocuments.count, 'judged document')}: ${some(missingDocuments.examples, missingDocuments.count)}.`,
  ].filter((line) => typeof line === 'string');
}

export const mappingTable = ({ topicMapping }: ImportSummary): Table => ({
  id: 'topic-mapping',
  title: 'Topic IDs matched',
  columns: ['In the file', 'In the campaign'].map((heading) => ({ heading, format: 'text' })),
  rows: topicMapping.map(({ from, to }) => [from, to]),
});
