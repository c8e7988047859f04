/** The campaign's connection to an index, and the texts that it has taken from there. */
import type { StructuredDocument } from '../../schema/api/judging.ts';
import type { Campaign } from './campaign.ts';
import { lastChange } from './changes.ts';

/** As far as the rest of the campaign needs to know it. */
export interface StoredConnection {
  /** Another for each time that the campaign is connected. */
  stamp: number;
  index: string;
  /** Documents by language, when it was connected. */
  counts: Record<string, number>;
}

export function storedConnection<Connection extends StoredConnection>(campaign: Campaign): Connection | undefined {
  const json = campaign.value<string>('SELECT connection FROM corpus');
  return json === undefined ? undefined : JSON.parse(json);
}

export const isConnected = (campaign: Campaign): boolean => campaign.value('SELECT 1 FROM corpus') !== undefined;

export function writeConnection(campaign: Campaign, json: string | null): void {
  campaign.run('DELETE FROM corpus');
  if (json !== null) campaign.run('INSERT INTO corpus VALUES (?)', json);
}

export interface Standing {
  id: string;
  isImported: 0 | 1;
  /** The stamps of the connections through which it was copied, and last found missing. */
  copiedFrom: number | null;
  missingFrom: number | null;
  /** A search showed it, and it is not yet kept for good. */
  isPassing: 0 | 1;
}

export const standingOf = (campaign: Campaign, ids: readonly string[]): Standing[] =>
  campaign.all(
    `SELECT j.value AS id, EXISTS (SELECT 1 FROM current_document WHERE id = j.value) AS isImported,
       c.source AS copiedFrom, m.source AS missingFrom, c.shown_at IS NOT NULL AS isPassing
     FROM json_each(?) j LEFT JOIN copied_document c INDEXED BY copied_document_standing ON c.id = j.value
     LEFT JOIN missing_document m ON m.id = j.value`,
    JSON.stringify(ids),
  );

/** Without a time at which a search showed it, it is kept for good. */
export function writeCopy(campaign: Campaign, source: number, document: StructuredDocument, shownAt?: number): void {
  const { id, lang, title, date, text, structure } = document;
  campaign.run(
    // The row stays, since a long job may have noted it.
    'INSERT OR REPLACE INTO copied_document VALUES ((SELECT row FROM copied_document WHERE id = ?), ?, ?, ?, ?, ?, ?, ?, ?)',
    ...[id, id, lang, source, shownAt ?? null, title, date, text, structure ? JSON.stringify(structure) : null],
  );
  campaign.run('DELETE FROM missing_document WHERE id = ?', id);
}

export function setLanguageOfCopy(campaign: Campaign, id: string, lang: string): void {
  campaign.run('UPDATE copied_document SET lang = ? WHERE id = ?', lang, id);
}

export function noteMissing(campaign: Campaign, source: number, id: string): void {
  campaign.run('INSERT OR REPLACE INTO missing_document VALUES (?, ?)', id, source);
}

export function keepCopy(campaign: Campaign, id: string): void {
  campaign.run('UPDATE copied_document SET shown_at = NULL WHERE id = ?', id);
}

export function noteShownAgain(campaign: Campaign, id: string, at: number): void {
  campaign.run('UPDATE copied_document SET shown_at = ? WHERE id = ? AND shown_at IS NOT NULL', at, id);
}

/** Those that only a search has shown, and not since then. */
export const lapsedCopies = (campaign: Campaign, before: number): string[] =>
  campaign.column('SELECT id FROM copied_document INDEXED BY copied_document_standing WHERE shown_at < ?', before);

export function deleteIfLapsed(campaign: Campaign, id: string, before: number): void {
  campaign.run('DELETE FROM copied_document WHERE id = ? AND shown_at < ?', id, before);
}

export const copiedLanguages = (campaign: Campaign): string[] =>
  campaign.column(`
    WITH RECURSIVE found (lang) AS (
      SELECT '' UNION ALL SELECT (SELECT min(lang) FROM copied_document WHERE lang > found.lang) FROM found WHERE lang IS NOT NULL
    ) SELECT lang FROM found WHERE lang > ''`);

/** By language, of those that are kept and not also imported. */
export const copyCounts = (campaign: Campaign): [string, number][] =>
  campaign.tuples(
    `SELECT lang, count(*) FROM copied_document c INDEXED BY copied_document_standing
     WHERE shown_at IS NULL AND NOT EXISTS (SELECT 1 FROM current_document WHERE id = c.id) GROUP BY lang`,
  );

export const hasCopies = (campaign: Campaign): boolean => campaign.value('SELECT 1 FROM copied_document') !== undefined;

export function announceTexts(campaign: Campaign): void {
  campaign.run('UPDATE campaign SET text_arrivals = text_arrivals + 1');
}

/** Changes whenever texts or pairs may have. */
export const textStamp = (campaign: Campaign): number =>
  lastChange(campaign) + campaign.value<number>('SELECT text_arrivals FROM campaign')!;

export const lastPublished = (campaign: Campaign): number => campaign.value<number>('SELECT published FROM campaign')!;
