import { MIN_RIGID, type ReleaseContents } from '../campaign/exports/release.ts';
import { renderTable } from './render-table.ts';
import { table } from './views/table.ts';
import type { Wording } from './wording.ts';

const ABOUT_SAMPLES =
  'Only a sample of the pool was judged. Score runs by xinfAP or infNDCG, with the sampled qrels. The other qrels hold every grade that was given, in the sample or not, and scores from them are biased.\n';

export function releaseReadme(
  { name, scale, collections, files, judgedInPart, warnings }: ReleaseContents,
  wording: Wording,
): string {
  const contents = [
    ['topics.jsonl', 'The topics, one line for each language.'],
    [
      'qrels/',
      'For each collection: rigid and relaxed qrels (0 or 1) and graded ones (the gain), as "topic 0 document value".',
    ],
    [
      'qrels/all.sampled.txt',
      'With one for each collection: every pooled document, as "topic 0 document stratum gain", and -1 where it was not sampled.',
    ],
    ['topics-3-in-S+A/', `For each collection, the topics with at least ${MIN_RIGID} rigid-relevant documents.`],
    [
      'pairs.tsv',
      'One work a row: a document and its counterparts. It also gives the language of unpaired judged documents.',
    ],
    ['scale.json', 'The grade scale.'],
    ['pool.json', 'How the pool was built: settings, pooled runs, and depth and size by topic.'],
  ].filter(([name]) => [...files.keys()].some((path) => path.startsWith(name!)));
  const markdown = (title: string, columns: Parameters<typeof table>[2], rows: (string | number)[][]) =>
    renderTable(table('', title, columns, rows), 'markdown');
  return [
    `# ${name.replace(/[\\`*_[\]<>]/g, '\\$&').replace(/\s+/g, ' ')}\n`,
    'Topics and relevance judgments of an information-retrieval test collection. A document that is not listed was not judged.\n',
    ...(judgedInPart ? [ABOUT_SAMPLES] : []),
    ...warnings.map((warning) => `${wording.message(warning)}\n`),
    markdown(
      'Collections',
      { Collection: 'text', Topics: 'count', 'Topics kept by 3-in-S+A': 'count', 'Judged documents': 'count' },
      collections.map(({ name, topics, topicsKept, documents }) => [name, topics, topicsKept, documents]),
    ),
    markdown(
      'Grades',
      { Grade: 'text', Gain: 'count', 'Relevant at': 'text', Meaning: 'text' },
      scale.map(({ label, gain, level, description }) => [
        label,
        gain,
        level === 'rigid' ? 'rigid, relaxed' : (level ?? 'neither'),
        description,
      ]),
    ),
    markdown('Files', { File: 'text', Holds: 'text' }, contents),
    'To verify the files and load them into poolbench:\n',
    ['sha256sum -c SHA256SUMS', ...wording.commandsToLoad([...files.keys()])].map((line) => `    ${line}\n`).join(''),
  ].join('\n');
}
