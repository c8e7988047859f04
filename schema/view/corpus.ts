import type { CorpusStatus } from '../api/corpus.ts';
import { thousands } from './number.ts';

type Fact = [name: string, value: string];

const STATES = { available: 'Available', partial: 'Partly available', unavailable: 'Unavailable' };

function indexFacts(connection: NonNullable<CorpusStatus['connection']>): Fact[] {
  const { addresses, index, state, documents, languages, fields, analysis } = connection;
  const byLanguage = Object.entries(languages).map(([lang, count]) => `${lang || 'unknown'} ${thousands(count)}`);
  return [
    ['Index', index],
    ['Cluster', addresses.join(', ')],
    ['State', STATES[state]],
    [state === 'available' ? 'Documents' : 'Documents when connected', thousands(documents)],
    ['Languages', byLanguage.join(', ')],
    ['ID field', fields.id],
    ['Title field', fields.title ?? 'none'],
    ['Text field', fields.text.join(', ')],
    ['Language field', fields.language ?? 'none'],
    ['Words are matched', analysis === 'poolbench' ? 'as in the local index' : "by the index's own analysis"],
  ];
}

/** For the command line and the screen alike. */
export function corpusFacts({ connection, imported, texts }: CorpusStatus): Record<'index' | 'texts', Fact[]> {
  const counts = {
    'Pooled, found or judged': texts.wanted,
    'With text here': texts.held,
    ...(connection && { 'Still to copy': texts.awaited, 'Missing from the index': texts.missing }),
  };
  return {
    index: connection ? indexFacts(connection) : [['Index', `none; ${thousands(imported)} documents are imported`]],
    texts: Object.entries(counts).map(([name, count]) => [name, thousands(count)]),
  };
}
