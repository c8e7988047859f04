/** The tables without batches, as named values whose changes can be recorded and put back. */

import type { Campaign } from './campaign.ts';
import { writeConnection } from './corpus.ts';
import { writeSteering } from './depths.ts';
import { removeAccount, replaceSeats, setName } from './people.ts';
import { readCodedScale, writeScale } from './scale.ts';

export interface Place {
  /** '' where the value is not a topic's. */
  topic: string;
  key: string;
}

interface Subject {
  /** Yields topic, key and value. */
  read(campaign: Campaign, topic?: string): [topic: string, key: string, value: string][];
  write(campaign: Campaign, place: Place, value: string | null): void;
}

const ofTopics =
  (select: string, column: string, rest = '') =>
  (campaign: Campaign, topic?: string) =>
    campaign.tuples<[string, string, string]>(
      `${select} ${topic === undefined ? '' : `WHERE ${column} = ?`} ${rest}`,
      ...(topic === undefined ? [] : [topic]),
    );

/** A key is a row's id and a column, so that edits to different columns do not depend on each other. */
const byColumn = (view: string, columns: readonly string[]) => (campaign: Campaign) =>
  campaign.tuples<[string, string, string]>(
    columns.map((column) => `SELECT '', id || ' ${column}', CAST(${column} AS TEXT) FROM ${view}`).join(' UNION ALL '),
  );

const RUN_COLUMNS = ['group_name', 'task', 'fields', 'priority', 'withdrawn'];

const SUBJECTS = {
  setting: {
    read: (campaign) => campaign.tuples("SELECT '', name, value FROM setting WHERE name NOT IN ('address', 'isDemo')"),
    write(campaign, { key }, value) {
      campaign.run('DELETE FROM setting WHERE name = ?', key);
      if (value !== null) campaign.run('INSERT INTO setting VALUES (?, ?)', key, value);
    },
  },
  corpus: {
    read: (campaign) => campaign.tuples("SELECT '', '', connection FROM corpus"),
    write: (campaign, _, value) => writeConnection(campaign, value),
  },
  scale: {
    read: (campaign) => [['', '', JSON.stringify(readCodedScale(campaign))]],
    write: (campaign, _, value) => writeScale(campaign, JSON.parse(value!)),
  },
  text: {
    read: ofTopics('SELECT id, lang, json_array(title, description, narrative, concepts) FROM topic', 'id'),
    write(campaign, { topic, key }, value) {
      campaign.run('DELETE FROM topic WHERE id = ? AND lang = ?', topic, key);
      if (value !== null)
        campaign.run('INSERT INTO topic VALUES (?, ?, ?, ?, ?, ?)', topic, key, ...(JSON.parse(value) as string[]));
    },
  },
  dropped: {
    read: ofTopics("SELECT topic, '', '' FROM dropped_topic", 'topic'),
    write(campaign, { topic }, value) {
      campaign.run(
        value === null ? 'DELETE FROM dropped_topic WHERE topic = ?' : 'INSERT INTO dropped_topic VALUES (?)',
        topic,
      );
    },
  },
  /** The value lists each seat's holders, the primary's first. */
  seats: {
    read: ofTopics(
      "SELECT topic, '', json_group_array(json(json_insert(predecessors, '$[#]', person)) ORDER BY seat) FROM assignment",
      'topic',
      'GROUP BY topic',
    ),
    write(campaign, { topic }, value) {
      replaceSeats(campaign, topic, JSON.parse(value ?? '[]'));
    },
  },
  look: {
    read: ofTopics('SELECT topic, CAST(round AS TEXT), list FROM second_look', 'topic'),
    write(campaign, { topic, key }, value) {
      campaign.run('DELETE FROM second_look WHERE topic = ? AND round = ?', topic, Number(key));
      if (value !== null) campaign.run('INSERT INTO second_look VALUES (?, ?, ?)', topic, Number(key), value);
    },
  },
  /** The key is the pool's batch. */
  depth: {
    read: ofTopics(
      `SELECT topic, CAST(batch AS TEXT), json_object('depth', depth, 'stopped', json(iif(stopped, 'true', 'false')))
       FROM (SELECT * FROM steering WHERE batch = (SELECT batch FROM current_pool))`,
      'topic',
    ),
    write: (campaign, { topic, key }, value) =>
      writeSteering(campaign, Number(key), topic, JSON.parse(value ?? 'null')),
  },
  run: {
    read: byColumn('current_run', RUN_COLUMNS),
    write(campaign, { key }, value) {
      const [id, column] = key.split(' ');
      campaign.run(
        `UPDATE run SET ${RUN_COLUMNS.find((known) => known === column)} = ? WHERE id = ?`,
        value,
        Number(id),
      );
    },
  },
  person: {
    read: byColumn('current_person', ['name', 'languages']),
    write(campaign, { key }, value) {
      const [id, column] = key.split(' ');
      if (column === 'name' && value === null) removeAccount(campaign, Number(id));
      else if (column === 'name') setName(campaign, Number(id), value!);
      else if (value !== null) campaign.run('UPDATE person SET languages = ? WHERE id = ?', value, Number(id));
    },
  },
} satisfies Record<string, Subject>;

export type SubjectName = keyof typeof SUBJECTS;

/** A renaming has the two names as its values. */
export type Renaming = 'topic-id' | 'run-name';

export interface JournalEntry extends Place {
  subject: SubjectName | Renaming;
  before: string | null;
  after: string | null;
}

export function valuesOf(campaign: Campaign, subject: SubjectName, topic?: string): Map<string, string> {
  const { read }: Subject = SUBJECTS[subject];
  return new Map(read(campaign, topic).map(([id, key, value]) => [`${id}\n${key}`, value]));
}

export const valueAt = (values: ReadonlyMap<string, string>, { topic, key }: Place): string | null =>
  values.get(`${topic}\n${key}`) ?? null;

export function writeValue(campaign: Campaign, subject: SubjectName, place: Place, value: string | null): void {
  SUBJECTS[subject].write(campaign, place, value);
}

/** What `write` does to these subjects; with `topic`, to that topic's values alone. */
export function journaled(
  campaign: Campaign,
  subjects: readonly SubjectName[],
  write: () => void,
  topic?: string,
): JournalEntry[] {
  const earlier = subjects.map((subject) => valuesOf(campaign, subject, topic));
  write();
  return subjects.flatMap((subject, index) => {
    const [old, now] = [earlier[index]!, valuesOf(campaign, subject, topic)];
    return [...new Set([...old.keys(), ...now.keys()])].flatMap((name) => {
      const [before, after] = [old.get(name) ?? null, now.get(name) ?? null];
      const [id = '', key = ''] = name.split('\n');
      return before === after ? [] : { subject, topic: id, key, before, after };
    });
  });
}

export const journalOf = (campaign: Campaign, change: number): JournalEntry[] =>
  campaign.all('SELECT subject, topic, key, before, after FROM journal WHERE change = ? ORDER BY rowid', change);

export const lastToWrite = (
  campaign: Campaign,
  { subject, topic, key }: Omit<JournalEntry, 'before' | 'after'>,
): number | undefined =>
  campaign.value(
    'SELECT change FROM journal WHERE topic = ? AND subject = ? AND key = ? ORDER BY change DESC LIMIT 1',
    topic,
    subject,
    key,
  );

/** The change, other than an undo, to which a value is owed. */
export const originOfValue = (campaign: Campaign, subject: SubjectName, { topic, key }: Place): number | undefined =>
  campaign.value(
    'SELECT id FROM journal JOIN change ON id = journal.change WHERE topic = ? AND subject = ? AND key = ? AND undoes IS NULL AND NOT undone ORDER BY id DESC LIMIT 1',
    topic,
    subject,
    key,
  );

/** The last change to give something this name, or to take it away. */
export const lastToName = (campaign: Campaign, subject: JournalEntry['subject'], name: string): number | undefined =>
  campaign.value(
    "SELECT change FROM journal WHERE topic = '' AND subject = ? AND ? IN (before, after) ORDER BY change DESC LIMIT 1",
    subject,
    name,
  );
