import type { Topic, TopicText } from '../../schema/api/campaign.ts';
import type { Campaign } from './campaign.ts';

export const importedTopics = (campaign: Campaign): string[] =>
  campaign.column('SELECT DISTINCT id FROM topic ORDER BY id');

/** A row without words only holds the topic's place in the campaign. */
export function readTopics(campaign: Campaign, ids: readonly string[]): Topic[] {
  const rows: [string, string, string, string, string, string][] = JSON.parse(
    campaign.value<string>(
      `SELECT json_group_array(json_array(id, lang, title, description, narrative, concepts)) FROM (
         SELECT * FROM topic WHERE id IN (SELECT value FROM json_each(?)) AND title || description || narrative != '' ORDER BY id, lang
       )`,
      JSON.stringify(ids),
    )!,
  );
  const topics = new Map(ids.map((id): [string, Topic] => [id, { id, texts: [] }]));
  for (const [id, lang, title, description, narrative, concepts] of rows)
    topics.get(id)!.texts.push({ lang, title, description, narrative, concepts });
  return [...topics.values()];
}

export const readTopic = (campaign: Campaign, id: string): Topic => readTopics(campaign, [id])[0]!;

export function writeTopicText(
  campaign: Campaign,
  id: string,
  { lang, title, description, narrative, concepts }: TopicText,
): void {
  campaign.run(
    'INSERT OR REPLACE INTO topic VALUES (?, ?, ?, ?, ?, ?)',
    id,
    lang,
    title,
    description,
    narrative,
    concepts,
  );
}

export function deleteTopicText(campaign: Campaign, id: string, lang: string): void {
  campaign.run('DELETE FROM topic WHERE id = ? AND lang = ?', id, lang);
}

export const droppedTopics = (campaign: Campaign): string[] =>
  campaign.column('SELECT topic FROM dropped_topic ORDER BY topic');

export function setDropped(campaign: Campaign, id: string, dropped: boolean): void {
  campaign.run(
    dropped ? 'INSERT OR IGNORE INTO dropped_topic VALUES (?)' : 'DELETE FROM dropped_topic WHERE topic = ?',
    id,
  );
}
