/** The topics that an assessor has taken along. A browser holds one person's, and opens no database until it has any. */
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB, type StoreNames } from 'idb';
import type { Entry, Twins, Worklist, WorkText } from '../../schema/api/judging.ts';
import type { Me } from '../../schema/api/people.ts';
import { ApiError, api, isAway } from '../shared/api.ts';
import { LOAD_TIMEOUT_MS } from '../shared/follower.ts';
import { recall, remember } from '../shared/preferences.ts';

interface Stores extends DBSchema {
  worklists: { key: string; value: Worklist };
  twins: { key: string; value: Twins[] };
  texts: {
    key: [topic: string, work: string];
    value: { topic: string; stamp: number; text: WorkText };
    indexes: { stamp: [topic: string, stamp: number] };
  };
  /** What the server has committed since the worklist was copied. */
  saved: { key: number; value: Entry; indexes: { topic: string } };
}

type Writing = IDBPTransaction<Stores, ArrayLike<StoreNames<Stores>>, 'readwrite'>;

const TAKEN = 'taken along';

let opening: Promise<IDBPDatabase<Stores>> | undefined;

function database() {
  opening ??= openDB<Stores>('poolbench-topics', 1, {
    upgrade(db) {
      db.createObjectStore('worklists');
      db.createObjectStore('twins');
      const texts = db.createObjectStore('texts', { keyPath: ['topic', 'text.work'] });
      texts.createIndex('stamp', ['topic', 'stamp']);
      db.createObjectStore('saved', { autoIncrement: true }).createIndex('topic', 'topic');
    },
  });
  return opening;
}

const taken = () => recall<{ me?: Me; topics: string[] }>(TAKEN, { topics: [] });

export const takenTopics = (): string[] => taken().topics;

export const isTaken = (topic: string): boolean => takenTopics().includes(topic);

/** Whose they are, for when the server cannot say who is signed in. */
export const ownerOfCopies = (): Me | undefined => taken().me;

/** Asked again once the database is open, so that no tab writes a text after another has signed out. */
async function onCopy<T>(topic: string, work: (db: IDBPDatabase<Stores>) => Promise<T>): Promise<T | undefined> {
  const db = isTaken(topic) && (await database());
  return db && isTaken(topic) ? work(db) : undefined;
}

/** A copy that cannot be read or written must not stop work that has the server. */
const quietly: typeof onCopy = (topic, work) => onCopy(topic, work).catch(() => undefined);

export function beginCopy(me: Me, topic: string): void {
  remember(TAKEN, { me, topics: [...new Set([...takenTopics(), topic])] });
}

const textsOf = (topic: string) => IDBKeyRange.bound([topic], [topic, []]);

async function erase(transaction: Writing, topic: string): Promise<void> {
  for (const name of ['worklists', 'twins'] as const) void transaction.objectStore(name).delete(topic);
  void transaction.objectStore('texts').delete(textsOf(topic));
  const saved = transaction.objectStore('saved');
  for (const key of await saved.index('topic').getAllKeys(topic)) void saved.delete(key);
}

export async function removeCopies(topics = takenTopics()): Promise<void> {
  if (!topics.some(isTaken)) return;
  const left = takenTopics().filter((topic) => !topics.includes(topic));
  remember(TAKEN, left.length > 0 ? { ...taken(), topics: left } : null);
  const db = await database();
  const transaction = db.transaction(db.objectStoreNames, 'readwrite');
  if (left.length === 0) for (const name of db.objectStoreNames) void transaction.objectStore(name).clear();
  else for (const topic of topics) await erase(transaction, topic);
  await transaction.done;
  if (left.length > 0 || !navigator.serviceWorker) return;
  await (await navigator.serviceWorker.getRegistration())?.unregister();
  for (const name of await caches.keys()) await caches.delete(name);
}

/** A copy's worklist, and the server's of the same topic, if that has another ID now. */
async function renamingOf(topic: string): Promise<{ was: Worklist; is: Worklist } | undefined> {
  const was = await quietly(topic, (db) => db.get('worklists', topic));
  const news = was && (await api('GET /api/news', { topic, edition: was.edition }, LOAD_TIMEOUT_MS));
  if (!was || !news?.renamedTo) return undefined;
  // An ID means a topic only together with its edition, so the old worklist cannot simply be given the new ID.
  const is = await api('GET /api/worklist', { topic: news.renamedTo }, LOAD_TIMEOUT_MS).catch((error) => {
    if (isAway(error)) throw error;
  });
  return is ? { was, is } : undefined;
}

/** Moves the copies of renamed topics to their new IDs: all at once, since topics may have exchanged theirs. */
export async function followRenamings(): Promise<void> {
  const renamings = (await Promise.all(takenTopics().map(renamingOf))).filter((renaming) => renaming !== undefined);
  if (!renamings[0]) return;
  await quietly(renamings[0].was.topic.id, async (db) => {
    const transaction = db.transaction(db.objectStoreNames, 'readwrite');
    const moves = [];
    for (const { was, is } of renamings) {
      const from = was.topic.id;
      // Another tab may have been quicker.
      if ((await transaction.objectStore('worklists').get(from))?.edition !== was.edition) continue;
      const texts = await transaction.objectStore('texts').getAll(textsOf(from));
      moves.push({ from, is, texts, twins: await transaction.objectStore('twins').get(from) });
      await erase(transaction, from);
    }
    for (const { is, texts, twins } of moves) {
      void transaction.objectStore('worklists').put(is, is.topic.id);
      if (twins) void transaction.objectStore('twins').put(twins, is.topic.id);
      for (const text of texts) void transaction.objectStore('texts').put({ ...text, topic: is.topic.id });
    }
    await transaction.done;
    const presentIds = new Map(moves.map(({ from, is }) => [from, is.topic.id]));
    remember(TAKEN, { ...taken(), topics: [...new Set(takenTopics().map((id) => presentIds.get(id) ?? id))] });
  });
}

/** Another person's copies go; one's own follow the campaign's scale and guidelines. */
export async function claimCopies(me: Me): Promise<void> {
  const owner = ownerOfCopies();
  if (owner?.name === me.name && owner.campaign.id === me.campaign.id) remember(TAKEN, { ...taken(), me });
  else await removeCopies();
}

/** Call it before the entries leave the outbox, so that one place or the other always has them. */
export async function noteSaved(entries: readonly Entry[]): Promise<void> {
  for (const entry of entries) await quietly(entry.topic, (db) => db.add('saved', entry));
}

/** From the server, and into the topic's copy if it has one. */
export async function fetchWorklist(topic: string): Promise<Worklist> {
  const reflected = await quietly(topic, (db) => db.getAllKeysFromIndex('saved', 'topic', topic));
  const worklist = await api('GET /api/worklist', { topic }, LOAD_TIMEOUT_MS).catch(async (error) => {
    // The topic has been handed over.
    if (error instanceof ApiError && error.status === 403) await removeCopies([topic]);
    throw error;
  });
  await quietly(topic, (db) => {
    const transaction = db.transaction(['worklists', 'saved'], 'readwrite');
    return Promise.all([
      transaction.objectStore('worklists').put(worklist, topic),
      ...(reflected ?? []).map((key) => transaction.objectStore('saved').delete(key)),
      transaction.done,
    ]);
  });
  return worklist;
}

export async function fetchTwins(topic: string): Promise<Twins[]> {
  const twins = await api('GET /api/twins', { topic }, LOAD_TIMEOUT_MS);
  await quietly(topic, (db) => db.put('twins', twins, topic));
  return twins;
}

/** With the entries that the server has committed since, oldest first. */
export const copiedWorklist = (topic: string) =>
  quietly(topic, async (db) => {
    const transaction = db.transaction(['worklists', 'saved']);
    const worklist = await transaction.objectStore('worklists').get(topic);
    return worklist && { worklist, saved: await transaction.objectStore('saved').index('topic').getAll(topic) };
  });

export const copiedTwins = (topic: string) => quietly(topic, (db) => db.get('twins', topic));

export async function copiedTexts(topic: string, works: readonly string[]): Promise<WorkText[]> {
  const found = await quietly(topic, (db) => Promise.all(works.map((work) => db.get('texts', [topic, work]))));
  return found?.flatMap((record) => record?.text ?? []) ?? [];
}

/** The works whose text the copy lacks, or has from before an import. */
export async function uncopiedWorks({ topic: { id }, works, flagged, textStamp }: Worklist): Promise<string[]> {
  const keys = await onCopy(id, (db) => db.getAllKeysFromIndex('texts', 'stamp', [id, textStamp]));
  const copied = new Set(keys?.map(([, work]) => work));
  return [...works, ...flagged].map(({ work }) => work).filter((work) => !copied.has(work));
}

/** Returns how many of them lack a text that the server has yet to get. Those still count as uncopied. */
export async function copyTexts(
  { topic: { id: topic }, textStamp: stamp }: Worklist,
  works: string[],
): Promise<number> {
  const texts = await api('POST /api/works', { works }, LOAD_TIMEOUT_MS);
  await onCopy(topic, (db) => {
    const { store, done } = db.transaction('texts', 'readwrite');
    return Promise.all([...texts.map((text) => store.put({ topic, stamp: text.awaited ? -1 : stamp, text })), done]);
  });
  return texts.filter(({ awaited }) => awaited).length;
}
