import type { FileKind } from '../../schema/api/imports.ts';
import type { TextSource } from './decoding/text-source.ts';
import { DOCUMENT_TAGS } from './documents.ts';
import { contentOf, isJson, recordTag } from './layout/container.ts';
import { settleDialect } from './layout/dialect.ts';
import { type RecordKind, rolesIn } from './layout/kind.ts';
import { DOCUMENT_ID, GRADE, knownNames, TOPIC_ID } from './layout/names.ts';
import { LANGUAGE_COLUMNS } from './pairs.ts';
import { RUN_METADATA } from './run-metadata.ts';
import { areSampledQrels, firstRows, textKind } from './text-kind.ts';
import { TOPIC_TAGS } from './topics.ts';

/** The names that tell kinds apart. */
const NAMED: RecordKind<'topic' | 'document' | 'grade' | 'rank' | 'score' | 'text'> = {
  roles: [],
  known: knownNames({
    topic: TOPIC_ID,
    document: DOCUMENT_ID,
    grade: GRADE,
    rank: 'rank',
    score: 'score',
    text: 'text contents body passage abstract title description narrative',
  }),
  lacks: ({ size }) => (size < 2 ? 'names' : undefined),
  misfit: () => ({ cause: '' }),
};

function kindNamed(names: readonly string[]): FileKind | undefined {
  const roles = rolesIn(NAMED, names);
  const isPair = roles.has('topic') && roles.has('document');
  if (isPair || !roles.has('text')) {
    // BEIR calls its grades scores.
    if (roles.has('grade') || (names.includes('corpus-id') && !roles.has('rank'))) return 'qrels';
    if (roles.has('rank') || roles.has('score')) return 'runs';
  }
  if (isPair) return roles.has('text') ? 'topics' : 'candidates';
  return roles.has('topic') ? 'topics' : roles.has('document') && roles.has('text') ? 'documents' : undefined;
}

/** `share` is how much of the header the kind must know. */
function isHeadedAs(source: TextSource, kind: RecordKind<string>, share = 0): boolean {
  const { names = [] } = settleDialect(source, kind).header ?? {};
  const roles = rolesIn(kind, names);
  return !kind.lacks(roles, names.length) && roles.size >= share * names.length;
}

/** A guess at what a file holds, for a person to confirm. */
export function recognise(source: TextSource): FileKind {
  const { head, name } = source;
  const start = contentOf(head);
  const judgedOrRanked = /qrel|judg|label/i.test(name) ? 'qrels' : 'runs';
  if (isJson(source)) {
    const keys = Array.from(start.slice(0, 20_000).matchAll(/"([\w -]{1,30})"\s*[:,\]]/g), ([, key]) => key!);
    const isNested = /^\{\s*"[^"]*"\s*:\s*\{\s*"[^"]*"\s*:\s*[-\d]/.test(start);
    return kindNamed(keys) ?? (isNested ? judgedOrRanked : textKind(source));
  }
  if (recordTag(source, DOCUMENT_TAGS) || /\.x?html?$/i.test(name)) return 'documents';
  if (recordTag(source, TOPIC_TAGS)) return 'topics';
  if (isHeadedAs(source, LANGUAGE_COLUMNS, 0.5)) return 'pairs';
  const { names = [] } = settleDialect(source, NAMED).header ?? {};
  if (isHeadedAs(source, RUN_METADATA) && !rolesIn(NAMED, names).has('document')) return 'metadata';
  const named = kindNamed(names);
  if (named) return named;
  const rows = firstRows(source);
  const all = (test: (cells: string[]) => boolean) => rows.every(test);
  const isNumber = (cell = '') => /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(cell);
  const isGrade = (cell = '') => /^(L?-?\d+|[SABC])$/.test(cell);
  if (areSampledQrels(rows)) return 'qrels';
  if (all((cells) => cells.length > 4 && isNumber(cells[3]) && isNumber(cells[4]))) return 'runs';
  if (all((cells) => isGrade(cells[3]) && (cells.length === 4 || isGrade(cells[1])))) return 'qrels';
  if (all((cells) => cells.length === 3 && isGrade(cells[2]))) {
    return new Set(rows.map(([topic, , value]) => `${topic} ${value}`)).size < rows.length ? 'qrels' : judgedOrRanked;
  }
  if (all((cells) => cells.length <= 4 && /^-?\d+\.\d+$/.test(cells.at(-1)!) && cells.length > 2)) return 'runs';
  if (all((cells) => cells.length === 2 && /^[!-~]*\d[!-~]*$/.test(cells[1]!))) return 'candidates';
  return /\.(txt|md)$/i.test(name) && !/^\S*\d\S*[\t ]/.test(start) ? 'documents' : textKind(source);
}
