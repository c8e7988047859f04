import type { Document, StructuredDocument } from '../../schema/api/judging.ts';
import type { Campaign } from './campaign.ts';
import { hasCopies } from './corpus.ts';
import { isLatest, retire } from './retiring.ts';

export interface IndexEntry {
  /** Separated by spaces. */
  terms: string;
  length: number;
  distinctTerms: number;
  maxTf: number;
}

/** A document imported without a language takes the pair table's. */
export const LANGUAGE_OF_D = `iif(d.lang = '', coalesce((SELECT lang FROM current_pair WHERE document = d.id), ''), d.lang)`;

const TEXT = `d.id, ${LANGUAGE_OF_D} AS lang, t.title, t.date, t.text`;

/** The pair table has the last word, since nothing refuses a copy whose language clashes with it. */
const LANGUAGE_OF_COPY = 'coalesce((SELECT lang FROM current_pair WHERE document = c.id), c.lang)';

const COPY = `c.id, ${LANGUAGE_OF_COPY} AS lang, c.title, c.date, c.text`;

/** Here and below, a text that was copied from an index stands in where none has been imported. */
export const readDocument = (campaign: Campaign, id: string): Document | undefined =>
  campaign.get(`SELECT ${TEXT} FROM current_document d JOIN document_text t USING (row) WHERE d.id = ?`, id) ??
  campaign.get(`SELECT ${COPY} FROM copied_document c WHERE id = ?`, id);

export function readStructured(campaign: Campaign, id: string): StructuredDocument | undefined {
  type Row = Document & { structure: string | null };
  const found =
    campaign.get<Row>(
      `SELECT ${TEXT}, t.structure FROM current_document d JOIN document_text t USING (row) WHERE d.id = ?`,
      id,
    ) ?? campaign.get<Row>(`SELECT ${COPY}, structure FROM copied_document c WHERE id = ?`, id);
  return found && { ...found, structure: found.structure === null ? undefined : JSON.parse(found.structure) };
}

/** One that a search has merely shown is not among them. */
export const keptCopy = (campaign: Campaign, id: string): Pick<Document, 'title' | 'text'> | undefined =>
  campaign.get('SELECT title, text FROM copied_document WHERE id = ? AND shown_at IS NULL', id);

export const hasStructure = (campaign: Campaign, row: number): boolean =>
  campaign.value('SELECT structure IS NOT NULL FROM document_text WHERE row = ?', row) === 1;

/** A row is one version of a document, and its text never changes. A copy's is negative, and may be copied afresh. */
export const rowOf = (campaign: Campaign, id: string): number | undefined =>
  campaign.value('SELECT row FROM current_document WHERE id = ?', id) ??
  campaign.value('SELECT -row FROM copied_document WHERE id = ?', id);

export const documentAtRow = (campaign: Campaign, row: number): Document =>
  row < 0
    ? campaign.get(`SELECT ${COPY} FROM copied_document c WHERE row = ?`, -row)!
    : campaign.get(`SELECT ${TEXT} FROM document d JOIN document_text t USING (row) WHERE row = ?`, row)!;

export const documentsAfter = (campaign: Campaign, id: string, limit: number): Document[] =>
  campaign.all(
    `SELECT ${TEXT} FROM current_document d JOIN document_text t USING (row) WHERE d.id > ? ORDER BY d.id LIMIT ?`,
    id,
    limit,
  );

/** Rows of `select` for those of these documents that have been copied. Most campaigns have none. */
const ofCopies = <Row extends unknown[]>(campaign: Campaign, select: string, ids: readonly string[]): Row[] =>
  hasCopies(campaign)
    ? campaign.tuples(
        `${select} FROM json_each(?) j CROSS JOIN copied_document c ON c.id = j.value`,
        JSON.stringify(ids),
      )
    : [];

/** The language of each of these documents that has text; '' where it was not given. */
export const importedLanguages = (campaign: Campaign, ids: readonly string[]): Map<string, string> =>
  new Map([
    ...ofCopies<[string, string]>(campaign, 'SELECT c.id, c.lang', ids),
    ...campaign.tuples<[string, string]>(
      'SELECT d.id, d.lang FROM json_each(?) j CROSS JOIN current_document d ON d.id = j.value',
      JSON.stringify(ids),
    ),
  ]);

/** A title, or the opening words, for each of these documents that has text. */
export function headings(campaign: Campaign, ids: readonly string[]): Map<string, { title: string; lang: string }> {
  type Row = [string, string, string];
  const opening = "substr(iif(title = '', text, title), 1, 80)";
  const copied = ofCopies<Row>(campaign, `SELECT c.id, ${LANGUAGE_OF_COPY}, ${opening}`, ids);
  const imported = campaign.tuples<Row>(
    `SELECT d.id, ${LANGUAGE_OF_D}, ${opening}
     FROM json_each(?) j CROSS JOIN current_document d ON d.id = j.value CROSS JOIN document_text t USING (row)`,
    JSON.stringify(ids),
  );
  return new Map([...copied, ...imported].map(([id, lang, title]) => [id, { title, lang }]));
}

/** Of the imported documents, which are those in the local index. */
export const documentCounts = (campaign: Campaign): Map<string, number> =>
  new Map(
    campaign.tuples<[string, number]>(
      'SELECT lang, sum(change) AS n FROM current_document_count GROUP BY lang HAVING n > 0',
    ),
  );

/** The newest version, staged or published. For the one job that is staging. */
export const latestVersion = (
  campaign: Campaign,
  id: string,
): (Document & { row: number; batch: number }) | undefined =>
  campaign.get(
    `SELECT row, batch, id, lang, title, date, text FROM document JOIN document_text USING (row) WHERE id = ? AND ${isLatest('document')}`,
    id,
  );

export function stageDocument(
  campaign: Campaign,
  batch: number,
  document: StructuredDocument,
  entry: IndexEntry,
): void {
  const row = Number(
    campaign.run(
      'INSERT INTO document (id, lang, length, distinct_terms, max_tf, batch) VALUES (?, ?, ?, ?, ?, ?)',
      document.id,
      document.lang,
      entry.length,
      entry.distinctTerms,
      entry.maxTf,
      batch,
    ).lastInsertRowid,
  );
  campaign.run(
    'INSERT INTO document_text (row, title, date, text, structure) VALUES (?, ?, ?, ?, ?)',
    row,
    document.title,
    document.date,
    document.text,
    document.structure ? JSON.stringify(document.structure) : null,
  );
  campaign.run('INSERT INTO document_index (rowid, terms) VALUES (?, ?)', row, entry.terms);
}

export function retireDocument(campaign: Campaign, batch: number, row: number): void {
  retire(campaign, 'document', batch, 'row = ?', row);
}

export function stageDocumentCount(campaign: Campaign, batch: number, lang: string, change: number): void {
  campaign.run('INSERT INTO document_count VALUES (?, ?, ?)', lang, change, batch);
}
