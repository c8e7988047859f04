import type { Edit } from '../../schema/api/judging.ts';
import type { Campaign } from './campaign.ts';

export interface NewEdit extends Omit<Edit, 'id' | 'at' | 'field'> {
  topic: string | null;
  /** A new ID and a second look are not shown as edits, but tell what an entry of an earlier edition meant. */
  field: Edit['field'] | 'id' | 'look';
  codes?: Record<string, string>;
}

export function addEdit(campaign: Campaign, { topic, field, lang, before, after, codes }: NewEdit): void {
  campaign.run(
    'INSERT INTO edit VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)',
    Date.now(),
    topic,
    field,
    lang,
    before,
    after,
    codes ? JSON.stringify(codes) : null,
  );
}

export const lastEdit = (campaign: Campaign): number => campaign.value<number | null>('SELECT max(id) FROM edit') ?? 0;

/** The code that a label stood for on a page of that edition, if the scale has been edited since. */
export const codeAtEdition = (campaign: Campaign, edition: number, label: string): string | undefined =>
  campaign.value(
    "SELECT value FROM json_each((SELECT codes FROM edit WHERE id > ? AND field = 'scale' ORDER BY id LIMIT 1)) WHERE key = ?",
    edition,
    label,
  );

/** The last few that bear on a topic, oldest first. */
export const editsOf = (campaign: Campaign, topic: string, most: number): Edit[] =>
  campaign
    .all<Omit<Edit, 'at'> & { at: number }>(
      `SELECT id, at, field, lang, before, after FROM edit WHERE (topic = ? OR topic IS NULL) AND field NOT IN ('id', 'look')
       ORDER BY id DESC LIMIT ?`,
      topic,
      most,
    )
    .map((edit) => ({ ...edit, at: new Date(edit.at).toISOString() }))
    .reverse();
