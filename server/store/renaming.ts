/** IDs and names are only labels. Two trade places throughout, so that what an undo has hidden never mixes with what is shown. */
import type { Campaign } from './campaign.ts';
import { addEdit } from './edits.ts';

const TOPIC_TABLES = [
  'vocabulary',
  'ranking',
  'pool_topic',
  'deepening',
  'steering',
  'sample',
  'assignment',
  'candidate',
  'judgment',
  'sighting',
  'opening',
  'finish',
  'edit',
  'journal',
  'changed_grades',
  'dropped_topic',
  'model_answer',
  'second_look',
];

/** By way of a name that no ID can have, since the columns are unique. */
function swap(campaign: Campaign, table: string, column: string, a: string, b: string): void {
  for (const [from, to] of [
    [a, '\n'],
    [b, a],
    ['\n', b],
  ] as const)
    campaign.run(`UPDATE ${table} SET ${column} = ? WHERE ${column} = ?`, to, from);
}

export function swapTopicIds(campaign: Campaign, old: string, id: string): void {
  campaign.run('UPDATE campaign SET renaming = 1');
  swap(campaign, 'topic', 'id', old, id);
  for (const table of TOPIC_TABLES) swap(campaign, table, 'topic', old, id);
  campaign.run('UPDATE campaign SET renaming = 0');
  addEdit(campaign, { topic: id, field: 'id', lang: '', before: old, after: id });
}

/**
 * The present ID of what a page of that edition knew as `id`, which another topic may have by now. Without an edition,
 * an ID that is in use means its present topic.
 */
export function presentTopicId(campaign: Campaign, id: string, edition?: number): string {
  const isInUse = () => campaign.value('SELECT 1 FROM assignment WHERE topic = ?', id) !== undefined;
  if (edition === undefined && isInUse()) return id;
  const sql = "SELECT topic FROM edit WHERE field = 'id' AND before = ? AND id > ? ORDER BY id";
  return campaign.column<string>(sql, id, edition ?? 0).at(edition === undefined ? -1 : 0) ?? id;
}

/** For each ID that a topic has had, the present ID of the last to have it. */
export const formerTopicIds = (campaign: Campaign): Map<string, string> =>
  new Map(campaign.tuples<[string, string]>("SELECT before, topic FROM edit WHERE field = 'id' ORDER BY id"));

export function swapRunNames(campaign: Campaign, old: string, name: string): void {
  swap(campaign, 'run', 'name', old, name);
  for (const [row, json] of campaign.tuples<[number, string]>('SELECT rowid, runs FROM pool')) {
    const runs = (JSON.parse(json) as { name: string }[]).map((run) => ({
      ...run,
      name: run.name === old ? name : run.name === name ? old : run.name,
    }));
    campaign.run('UPDATE pool SET runs = ? WHERE rowid = ?', JSON.stringify(runs), row);
  }
}
