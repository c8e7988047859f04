/** How an import or a push tells what it read. */
import type { ImportSummary } from '../../schema/api/imports.ts';
import type { Table } from '../../schema/api/views.ts';
import { readings } from '../../schema/view/columns.ts';
import { plural } from '../../schema/view/number.ts';
import { table } from '../present/views/table.ts';

const FILES_LISTED = 50;

export function readingLines(files: ImportSummary['files']): string[] {
  const all = readings(files);
  return all.flatMap(({ from, columns, first }) => {
    const where = all.length > 1 ? ` of ${from}` : '';
    return [...(columns ? [`Columns${where}: ${columns}`] : []), `First record${where}: ${first}`];
  });
}

export function filesTable(files: ImportSummary['files']): Table {
  const rows = files
    .slice(0, FILES_LISTED)
    .map(({ name, format, encoding, records }) => [name, format, encoding, records]);
  const more = files.length > FILES_LISTED ? `And ${plural(files.length - FILES_LISTED, 'more file')}.` : undefined;
  return table('files', 'Read', { File: 'text', Format: 'text', Encoding: 'text', Records: 'count' }, rows, more);
}
