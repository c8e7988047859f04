/** An OpenSearch index or alias as a corpus. Nothing here writes to it. */
import type { StructuredDocument } from '../../../schema/api/judging.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { groupBy } from '../../ir/collections.ts';
import { findLanguage, UNKNOWN_LANGUAGE } from '../../ir/language.ts';
import { inRankOrder, type Scored } from '../../ir/order.ts';
import type { Corpus, Matches, Page } from '../corpus.ts';
import { MOST_COUNTED } from '../corpus.ts';
import type { BooleanQuery } from '../query.ts';
import { Cluster, ClusterFault, describeCause, type ErrorCause } from './cluster.ts';
import { type Layout, mappingsOf, unfinishedPush } from './layout.ts';
import { booleanClauses, rankingClauses } from './queries.ts';

export interface IndexDescription {
  addresses: string[];
  index: string;
  layout: Layout;
  /** Of the documents that state none. */
  lang: string;
  /** How the index spells each language, such as jpn for ja. */
  spellings: Record<string, string[]>;
}

interface Hit {
  _id: string;
  _score: number;
  _source?: Record<string, unknown>;
}

interface Reply {
  timed_out: boolean;
  _shards: { total: number; successful: number; failures?: { reason: ErrorCause }[] };
  hits: { total?: { value: number }; hits: Hit[] };
  aggregations?: { languages: { buckets: { key: string | number; doc_count: number }[] } };
}

const SEARCH_SECONDS = 8;
const BATCH_SECONDS = 25;
const MOST_LANGUAGES = 1000;

/** A shard with no living copy is not counted as failed, only as not successful. */
function shortfallOf({ timed_out, _shards: { total, successful, failures } }: Reply): string | undefined {
  const cause = failures?.[0] ? ` (${describeCause(failures[0].reason)})` : '';
  if (successful < total) return `Only ${successful} of the index's ${total} shards answered${cause}.`;
  return timed_out ? 'The cluster ran out of time before it had searched everything.' : undefined;
}

/** A name with dots may stand for objects within objects, or be one key. Any step may be a list. */
function valuesAt(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, path));
  if (value === null || value === undefined) return [];
  if (typeof value !== 'object') return path ? [] : [String(value).replace(/\p{Cs}/gu, '\ufffd')];
  return Object.entries(value).flatMap(([key, inner]) =>
    `${path}.`.startsWith(`${key}.`) ? valuesAt(inner, path.slice(key.length + 1)) : [],
  );
}

const isInteger = (id: string, bits: number): boolean =>
  /^-?\d+$/.test(id) && BigInt.asIntN(bits, BigInt(id)) === BigInt(id);

export class ClusterCorpus implements Corpus {
  readonly cluster: Cluster;
  private readonly layout: Layout;
  private readonly fields: string[];

  constructor(private readonly description: IndexDescription) {
    this.cluster = new Cluster(description.addresses);
    this.layout = description.layout;
    const { id, title, text, language, isPushed } = this.layout;
    this.fields = [id, title, ...text, language, ...(isPushed ? ['date', 'structure'] : [])].flatMap((name) =>
      name && name !== '_id' ? name : [],
    );
  }

  private async ask(body: object, seconds: number, parameters = {}): Promise<Reply> {
    const reply = await this.cluster.request<Partial<Reply>>('POST', [this.description.index, '_search'], {
      body: { _source: this.fields, timeout: `${seconds}s`, ...body },
      parameters,
      timeoutMs: (seconds + 2) * 1000,
    });
    if (!reply._shards?.total || !reply.hits) throw new ClusterFault('The index has no shards to search.', true);
    return reply as Reply;
  }

  /** For answers that would mislead if they were partial. */
  private async askAll(body: object, seconds = BATCH_SECONDS, parameters = {}): Promise<Reply> {
    const reply = await this.ask(body, seconds, parameters);
    const shortfall = shortfallOf(reply);
    if (shortfall) throw new ClusterFault(shortfall, true, 'partial');
    return reply;
  }

  private idOf({ _id, _source }: Hit): string {
    return this.layout.id === '_id' ? _id : (valuesAt(_source, this.layout.id)[0] ?? '');
  }

  private documentOf(hit: Hit): StructuredDocument {
    const { title, text, language, isPushed } = this.layout;
    const at = (field: string | null) => (field ? valuesAt(hit._source, field) : []);
    const [structure] = isPushed ? at('structure') : [];
    const [stated] = at(language);
    return {
      id: this.idOf(hit),
      lang: stated ? (findLanguage(stated) ?? UNKNOWN_LANGUAGE) : this.description.lang,
      title: at(title).join(' / '),
      date: isPushed ? at('date').join() : '',
      text: text.flatMap(at).join('\n'),
      ...(structure && { structure: JSON.parse(structure) }),
    };
  }

  /** Those that have an ID, by which alone they could be judged. */
  private matching(clauses: object, lang: string | null): object {
    const { exactId, exactLanguage: field } = this.layout;
    const { lang: usual, spellings } = this.description;
    const filter: object[] = exactId === '_id' ? [] : [{ exists: { field: exactId } }];
    if (lang !== null && field) {
      const stated = { terms: { [field]: [lang, ...(spellings[lang] ?? [])] } };
      const unstated = [{ bool: { must_not: { exists: { field } } } }, { term: { [field]: '' } }];
      filter.push(lang === usual ? { bool: { should: [stated, ...unstated] } } : stated);
    } else if (lang !== null && lang !== usual) filter.push({ match_none: {} });
    return { bool: { ...clauses, filter } };
  }

  /** By searching, since a multi-get fails on an alias of several indices, and overlooks its filter and any routing. */
  async withIds(ids: readonly string[], seconds?: number): Promise<Map<string, StructuredDocument[]>> {
    const { exactId, idBits } = this.layout;
    const values = idBits ? ids.filter((id) => isInteger(id, idBits)) : ids;
    const query = exactId === '_id' ? { ids: { values } } : { terms: { [exactId]: values } };
    const size = ids.length + 10;
    const { hits } = await this.askAll({ query, size, sort: ['_doc'], track_total_hits: false }, seconds);
    // Documents that share an ID may have crowded others out.
    if (hits.hits.length === size && ids.length > 1) {
      const half = ids.length >> 1;
      return new Map([...(await this.withIds(ids.slice(0, half))), ...(await this.withIds(ids.slice(half)))]);
    }
    const asked = new Set(ids);
    const documents = hits.hits.map((hit) => this.documentOf(hit)).filter(({ id }) => asked.has(id));
    return groupBy(documents, ({ id }) => id);
  }

  /** Ask for a few hundred at a time: the result window is 10,000, and the reply is held in memory. */
  async texts(ids: readonly string[]): Promise<StructuredDocument[]> {
    if (ids.length === 0) return [];
    return [...(await this.withIds(ids)).values()].flatMap(([first, ...others]) =>
      others.every(({ title, text }) => title === first!.title && text === first!.text) ? first! : [],
    );
  }

  /** Any node knows the mapping, so a search does not come to depend on the one that manages the cluster. */
  private async pushShortfall(): Promise<Message | undefined> {
    if (!this.layout.isPushed) return undefined;
    const request = { parameters: { local: true }, timeoutMs: SEARCH_SECONDS * 1000 };
    return unfinishedPush(await mappingsOf(this.cluster, this.description.index, request))[0];
  }

  async search(query: BooleanQuery, { lang, offset, size }: Page): Promise<Matches> {
    const body = { query: this.matching(booleanClauses(this.layout, query), lang), from: offset, size };
    // The same copies of the shards answer each page of a query, since copies break ties differently.
    const preference = `q${query.required[0]![0]!.terms[0]}`;
    const [reply, unfinished] = await Promise.all([
      this.ask({ ...body, track_total_hits: MOST_COUNTED }, SEARCH_SECONDS, { preference }),
      this.pushShortfall(),
    ]);
    return {
      documents: reply.hits.hits.map((hit) => this.documentOf(hit)),
      count: reply.hits.total!.value,
      ranksAll: true,
      shortfall: shortfallOf(reply) ?? unfinished,
    };
  }

  /** By the index's own similarity, with the statistics of all its shards. */
  async rank(text: string, lang: string | null, depth: number): Promise<Scored[]> {
    const clauses = rankingClauses(this.layout, text);
    if (!clauses) return [];
    const { id, isPushed } = this.layout;
    const body = {
      query: this.matching(clauses, lang),
      size: depth,
      _source: id === '_id' ? false : [id],
      track_total_hits: false,
      // As in trec_eval, the greater ID wins a tie, at the cut too.
      ...(isPushed && { sort: ['_score', { id: 'desc' }] }),
    };
    const { hits } = await this.askAll(body, BATCH_SECONDS, { search_type: 'dfs_query_then_fetch', preference: 'run' });
    const best = groupBy(hits.hits, (hit) => this.idOf(hit));
    return inRankOrder([...best].map(([document, [hit]]) => ({ document, score: hit!._score })));
  }

  /** Throws unless some node answers in that time. */
  async ping(timeoutMs: number): Promise<void> {
    await this.cluster.request('POST', [this.description.index, '_search'], {
      body: { size: 0, query: { match_none: {} } },
      timeoutMs,
    });
  }

  async sample(size: number): Promise<StructuredDocument[]> {
    const { hits } = await this.askAll({ query: this.matching({ must: { match_all: {} } }, null), size });
    return hits.hits.map((hit) => this.documentOf(hit));
  }

  /** How many documents it has, and how many of them give each value in the language field. */
  async census(): Promise<{ documents: number; stated: [string, number][] }> {
    const { exactLanguage: field } = this.layout;
    const aggs = field ? { languages: { terms: { field, size: MOST_LANGUAGES } } } : undefined;
    const { hits, aggregations } = await this.askAll({ size: 0, track_total_hits: true, aggs }, SEARCH_SECONDS);
    const stated = (aggregations?.languages.buckets ?? []).map(({ key, doc_count }): [string, number] => [
      String(key),
      doc_count,
    ]);
    return { documents: hits.total!.value, stated: stated.filter(([value]) => value) };
  }
}
