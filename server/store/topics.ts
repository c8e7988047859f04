import type { Topic, TopicText } from '../../schema/api/campaign.ts';
import type { Campaign } from './campaign.ts';

export const importedTopics = (campaign: Campaign): string[] =>
  campaign.column('SELECT DISTINCT id FROM topic ORDER BY id');

/** A row without words only holds the topic's place in the campaign. */
export const readTopic = (campaign: Campaign, id: string): Topic => ({
  id,
  texts: campaign.all(
    "SELECT lang, title, description, narrative, concepts FROM topic WHERE id = ? AND title || description || narrative != '' ORDER BY lang",
    id,
  ),
});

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
