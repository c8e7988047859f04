/** Taking texts from the connected index into the campaign, so that judging never needs the cluster. */
import type { StructuredDocument } from '../../../schema/api/judging.ts';
import type { PoolReport } from '../../../schema/api/pool.ts';
import { inWords, type Message } from '../../../schema/problems/message.ts';
import { plural, thousands } from '../../../schema/view/number.ts';
import { sum } from '../../ir/collections.ts';
import { sortedIds } from '../../ir/order.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { ClusterFault } from '../../search/cluster/cluster.ts';
import type { Corpus } from '../../search/corpus.ts';
import type { Campaign } from '../../store/campaign.ts';
import { lastChange } from '../../store/changes.ts';
import * as copies from '../../store/corpus.ts';
import { readDocument } from '../../store/documents.ts';
import { lastSeq, liveEventsAfter } from '../../store/judgments.ts';
import { writeLeavingReserve } from '../../store/space.ts';
import { Batch } from '../../store/staging.ts';
import { type JobListener, SILENT } from '../monitoring/job-progress.ts';
import { currentPool } from '../pooling/pool-report.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { type Connection, connectionOf, isConnected, reach } from './corpus.ts';
import { isHeld, wantedDocuments, withCounterparts } from './wanted-texts.ts';

/** A reply is held in memory, so each request is sized by the texts that the last one brought. */
const REQUEST = { firstIds: 50, mostIds: 500, characters: 8_000_000 };

/** Long enough for a find that was graded offline to arrive. */
const SHOWN_KEPT_MS = 30 * 86_400_000;

/** Each announcement has open pages load their topic again. */
const ANNOUNCE_EVERY_MS = 5000;

/** For each node, before a pool or an import goes on without its texts. */
const PING_MS = 4000;

export interface Copied {
  copied: number;
  isDone: boolean;
  /** Why it stopped short. What it had copied until then is kept. */
  trouble?: Message;
  /** From `recheck`. */
  warnings?: Message[];
}

interface CopyOptions {
  /** Also ask for what the index lacked when it was last asked. */
  again?: boolean;
  /** Also compare with the index the judged texts that came through an earlier connection. */
  recheck?: boolean;
  /** Documents beyond those of the pooled, found and judged works. */
  also?: readonly string[];
  /** Give way after this long, with the rest still to do. */
  withinMs?: number;
  /** Someone is waiting for something else, and should not sit out a silent cluster's time-outs. */
  isIncidental?: boolean;
  progress?: JobListener;
}

class Copier {
  copied = 0;
  /** Judged, and so kept, although the index has another text now. */
  readonly outdated: string[] = [];
  private readonly source: number;
  private readonly transactions: Batch;
  private readonly wanted: Map<string, boolean>;
  private seq: number;
  private announcedAt = Date.now();
  private hasNews = false;

  constructor(
    private readonly campaign: Campaign,
    private readonly connection: Connection,
    also: readonly string[] = [],
  ) {
    this.source = connection.stamp;
    this.transactions = Batch.ofLiveRows(campaign);
    [this.seq, this.wanted] = withSnapshot(
      campaign,
      (snapshot) => [lastSeq(campaign), wantedDocuments(snapshot)] as const,
    );
    for (const id of also) if (!this.wanted.has(id)) this.wanted.set(id, false);
  }

  /** A copy from an earlier connection, which may have been a mistake, gives way unless it has been judged. */
  private lacks(standing: copies.Standing): boolean {
    return !standing.isImported && standing.copiedFrom !== this.source && !this.isKept(standing);
  }

  private isKept({ id, isImported, copiedFrom }: copies.Standing): boolean {
    return !isImported && copiedFrom !== null && copiedFrom !== this.source && this.wanted.get(id) === true;
  }

  /** In each writing transaction, for people go on grading. */
  private noteGrades(): void {
    const graded = liveEventsAfter(this.campaign, this.seq).map(({ document }) => document);
    if (graded.length > 0) for (const id of withCounterparts(this.campaign, graded)) this.wanted.set(id, true);
    this.seq = lastSeq(this.campaign);
  }

  private writeEach(ids: readonly string[], write: (id: string) => void): void {
    this.transactions.writeEach(ids, write, () => this.noteGrades());
  }

  /** Needs no cluster. Returns the IDs to ask it for. */
  prepare({ again, recheck }: CopyOptions): string[] {
    const { campaign, source, wanted } = this;
    const standings = copies.standingOf(campaign, [...wanted.keys()]);
    const shown = standings.flatMap(({ id, isPassing }) => (isPassing ? id : []));
    this.writeEach(shown, (id) => copies.keepCopy(campaign, id));
    this.hasNews = shown.some((id) => !wanted.get(id));
    const before = Date.now() - SHOWN_KEPT_MS;
    this.writeEach(
      copies.lapsedCopies(campaign, before),
      (id) => wanted.has(id) || copies.deleteIfLapsed(campaign, id, before),
    );
    const isDue = (each: copies.Standing) =>
      this.lacks(each) ? again || each.missingFrom !== source : recheck && this.isKept(each);
    return standings.flatMap((each) => (isDue(each) ? each.id : []));
  }

  /** What was judged is the text. Its language decides only whose qrels it is in, and so follows the index. */
  private compare({ id, lang, title, text }: StructuredDocument): void {
    const kept = readDocument(this.campaign, id)!;
    if (kept.title !== title || kept.text !== text) this.outdated.push(id);
    else if (lang && lang !== kept.lang) {
      copies.setLanguageOfCopy(this.campaign, id, lang);
      this.hasNews = true;
    }
  }

  store(ids: readonly string[], documents: readonly StructuredDocument[]): void {
    const { campaign, source } = this;
    const found = new Map(documents.map((document) => [document.id, document]));
    this.writeEach(ids, (id) => {
      const [standing, document] = [copies.standingOf(campaign, [id])[0]!, found.get(id)];
      if (document && this.isKept(standing)) this.compare(document);
      if (!this.lacks(standing) || (!document && standing.missingFrom === source)) return;
      if (document) copies.writeCopy(campaign, source, document);
      else copies.noteMissing(campaign, source, id);
      if (document) this.copied++;
      this.hasNews = true;
    });
    if (Date.now() > this.announcedAt + ANNOUNCE_EVERY_MS) this.announce();
  }

  announce(): void {
    if (this.hasNews) this.campaign.write(() => copies.announceTexts(this.campaign));
    Object.assign(this, { hasNews: false, announcedAt: Date.now() });
  }

  async fetch(ids: readonly string[], options: CopyOptions): Promise<boolean> {
    const { progress = SILENT, withinMs = Infinity, isIncidental } = options;
    if (ids.length === 0) return true;
    const corpus = reach(this.campaign, this.connection);
    if (isIncidental) await corpus.ping(PING_MS);
    const deadline = Date.now() + withinMs;
    for (let first = 0, size = REQUEST.firstIds; first < ids.length;) {
      if (Date.now() > deadline) return false;
      progress(`Copying ${thousands(ids.length)} texts from ${this.connection.index}`, first / ids.length);
      const some = ids.slice(first, first + size);
      const documents = await corpus.texts(some);
      if (connectionOf(this.campaign)?.stamp !== this.source) return false;
      this.store(some, documents);
      first += size;
      const meanLength = sum(documents.map(({ text }) => text.length)) / documents.length || 1;
      size = Math.min(REQUEST.mostIds, Math.ceil(REQUEST.characters / meanLength));
    }
    return true;
  }
}

/**
 * Copies whatever the pooled, found and judged works lack. Anyone may call it at any time, and again: it is no change
 * in the history, waits for no import, and reports a cluster's failure instead of throwing it.
 */
export async function copyMissingTexts(campaign: Campaign, options: CopyOptions = {}): Promise<Copied> {
  const connection = connectionOf(campaign);
  if (!connection) return { copied: 0, isDone: true };
  const copier = new Copier(campaign, connection, options.also);
  try {
    const isDone = await copier.fetch(copier.prepare(options), options);
    const { copied, outdated } = copier;
    const kept = `The earlier text stays for ${plural(outdated.length, 'judged document')} (${listSome(sortedIds(outdated), 5)}), although the index has another now.`;
    return { copied, isDone, ...(outdated.length > 0 && { warnings: [kept] }) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { copied: copier.copied, isDone: false, trouble: error.problems };
  } finally {
    copier.announce();
  }
}

/** For a pool that has just been built: copies its texts, and reports it with the texts and languages that it has then. */
export async function withCopiedTexts(
  campaign: Campaign,
  built: PoolReport,
  progress?: JobListener,
): Promise<PoolReport> {
  if (!isConnected(campaign)) return built;
  const outdated = new Set(currentPool(campaign)?.warnings.map((warning) => inWords(warning)));
  const { trouble } = await copyMissingTexts(campaign, { again: true, isIncidental: true, progress });
  const { topics, withoutText, warnings } = currentPool(campaign) ?? built;
  const own = built.warnings.filter((warning) => !outdated.has(inWords(warning)));
  return { ...built, topics, withoutText, warnings: [...own, ...(trouble ? [trouble] : []), ...warnings] };
}

/**
 * Stores a page of search results, and their counterparts, before anyone sees it. Whichever becomes a find is then kept
 * as it was seen, even if its grade comes from a device that was offline while the cluster changed or went away.
 */
export async function holdShown(
  campaign: Campaign,
  corpus: Corpus,
  source: number,
  hits: readonly StructuredDocument[],
): Promise<void> {
  const ids = withCounterparts(
    campaign,
    hits.map(({ id }) => id),
  );
  const isDue = (each: copies.Standing) => !isHeld(each) || (each.isPassing && each.copiedFrom !== source);
  const lacking = () => copies.standingOf(campaign, ids).flatMap((each) => (isDue(each) ? each.id : []));
  const others = lacking().filter((id) => !hits.some((hit) => hit.id === id));
  // If some shards are down, the counterparts follow when a find wants them.
  const fetched = await corpus
    .texts(others)
    .catch((error) => (error instanceof ClusterFault ? undefined : Promise.reject(error)));
  const documents = [...hits, ...(fetched ?? [])];
  if (ids.length === 0 || campaign.isReadOnly) return;
  writeLeavingReserve(campaign, () => {
    for (const id of lacking()) {
      const document = documents.find((each) => each.id === id);
      if (document) copies.writeCopy(campaign, source, document, Date.now());
      else if (fetched) copies.noteMissing(campaign, source, id);
    }
    for (const id of ids) copies.noteShownAgain(campaign, id, Date.now());
  });
}

/** Returns a test, quick enough for the thread that saves grades, of whether texts may have become wanted since the last. */
export function watchForWantedTexts(campaign: Campaign): () => boolean {
  let [mark, seq] = ['', 0];
  return () =>
    isConnected(campaign) &&
    campaign.read(() => {
      const now = `${lastChange(campaign)} ${copies.lastPublished(campaign)}`;
      const hasNews = now !== mark || liveEventsAfter(campaign, seq).some(({ pooled }) => !pooled);
      [mark, seq] = [now, lastSeq(campaign)];
      return hasNews;
    });
}
