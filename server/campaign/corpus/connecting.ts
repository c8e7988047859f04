/** Attaching an index to the campaign, after seeing that it holds what the campaign needs. */

import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { getOrAdd, increment, sum } from '../../ir/collections.ts';
import { IdList } from '../../ir/id-table.ts';
import { findLanguage, parseLanguage, UNKNOWN_LANGUAGE } from '../../ir/language.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { exposureWarnings, parseAddresses, parseIndexName } from '../../search/cluster/access.ts';
import { Cluster } from '../../search/cluster/cluster.ts';
import { ClusterCorpus } from '../../search/cluster/cluster-corpus.ts';
import { type FieldChoices, type Layout, layoutOf, mappingsOf } from '../../search/cluster/layout.ts';
import { parseQuery } from '../../search/query.ts';
import type { Campaign } from '../../store/campaign.ts';
import { writeConnection } from '../../store/corpus.ts';
import { documentCounts } from '../../store/documents.ts';
import { nameHosts } from '../../store/named-hosts.ts';
import { counterparts } from '../../store/pairs.ts';
import { pooledTopics, readPoolTopic } from '../../store/pools.ts';
import { readRanking, readVocabulary } from '../../store/runs.ts';
import { recordEdit, type Who } from '../history/recording.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { type Connection, canBeJudged, connectionOf, requireConnection } from './corpus.ts';
import { countTexts, wantedDocuments } from './wanted-texts.ts';

const SAMPLE_SIZE = 200;

export interface ConnectRequest extends FieldChoices {
  url: string;
  index: string;
  lang?: string;
  /** It has just been filled from the operator's own files, which may be only a part of the collection. */
  isJustPushed?: boolean;
}

/** Spread over the topics. Before there is a pool, the runs' first documents stand in. */
function samplePool({ campaign, runs, topics }: Snapshot): string[] {
  const firstOfRuns = (topic: string) => {
    const vocabulary = new IdList(readVocabulary(campaign, topic));
    return runs.flatMap(({ id }) =>
      [...readRanking(campaign, id, topic).subarray(0, 3)].map((at) => vocabulary.text(at)),
    );
  };
  const pooled = pooledTopics(campaign).flatMap((topic) => readPoolTopic(campaign, topic)!.documents);
  const ids = [...new Set(pooled.length > 0 ? pooled : topics.slice(0, 20).flatMap(firstOfRuns))];
  const step = Math.ceil(ids.length / SAMPLE_SIZE);
  return ids.filter((_, place) => place % step === 0);
}

const unfit = (role: string, field: string, fault: string) =>
  new Refusal(problem('unfit-field', { role, field, fault }));

/** A mapping cannot tell whether texts are stored, IDs are unique, or the campaign's IDs are this index's. */
async function checkDocuments(campaign: Campaign, corpus: ClusterCorpus, layout: Layout, request: ConnectRequest) {
  const theirs = await corpus.sample(20);
  if (theirs.length === 0)
    throw new Refusal(`The index ${request.index} has no documents with an ID in "${layout.id}".`);
  if (!theirs.some(({ id }) => canBeJudged(id)))
    throw unfit(
      'id',
      layout.id,
      `it gives IDs such as ${JSON.stringify(theirs[0]!.id)}, which runs and qrels cannot express`,
    );
  if (!layout.isPushed && !theirs.some(({ text }) => text))
    throw unfit('text', layout.text.join(), 'the documents that were tried have nothing stored there');
  const ours = withSnapshot(campaign, samplePool);
  const found = await corpus.withIds([...new Set([...ours, ...theirs.map(({ id }) => id)])]);
  const shared = [...found].find(([, documents]) => new Set(documents.map(({ text }) => text)).size > 1);
  if (shared) throw unfit('id', layout.id, `different documents have the ID ${shared[0]} there`);
  const absent = ours.filter((id) => !found.has(id));
  if (ours.length > 0 && absent.length === ours.length && !request.isJustPushed) {
    const [ids, examples] = [ours, theirs.map(({ id }) => id)].map((some) =>
      some
        .slice(0, 3)
        .map((id) => id.replace(/^(.{80}).+/su, '$1…'))
        .join(', '),
    );
    throw new Refusal(
      problem('sample-not-found', { count: ours.length, ids: ids!, field: layout.id, theirs: examples! }),
    );
  }
  const warnings: Message[] = [];
  const clash = counterparts(campaign, ours).find(
    ({ document, lang }) => (found.get(document)?.[0]?.lang || lang) !== lang,
  );
  if (clash)
    warnings.push(
      `The index has ${clash.document} in ${found.get(clash.document)![0]!.lang}, and the pair table in ${clash.lang}. Qrels follow the pair table, and search the index.`,
    );
  const query = parseQuery(theirs.map(({ text }) => /\p{L}{4,12}(?!\p{L})/u.exec(text)?.[0] ?? '').join(' OR '));
  if (layout.isPushed && 'required' in query && !(await corpus.search(query, { lang: null, offset: 0, size: 0 })).count)
    throw new Refusal(
      `The index ${request.index} does not find its own words, as after a reindexing. Push to a new one.`,
    );
  return { warnings, sample: { asked: ours.length, found: ours.length - absent.length } };
}

export async function languagesIn(corpus: ClusterCorpus, usual: string) {
  const { documents, stated } = await corpus.census();
  const [counts, spellings] = [new Map<string, number>(), new Map<string, string[]>()];
  for (const [value, count] of stated) {
    const lang = findLanguage(value) ?? UNKNOWN_LANGUAGE;
    increment(counts, lang, count);
    getOrAdd(spellings, lang, () => []).push(value);
  }
  const unstated = documents - sum(counts.values());
  if (unstated > 0) increment(counts, usual, unstated);
  return { documents, counts: Object.fromEntries(counts), spellings: Object.fromEntries(spellings) };
}

export function importedBeside(campaign: Campaign): Message[] {
  const imported = sum(documentCounts(campaign).values());
  if (imported === 0) return [];
  return [
    `The campaign also has ${plural(imported, 'imported document')}. Their text is shown in place of the index's, but search finds only what the index holds.`,
  ];
}

const choicesOf = ({ layout, lang }: Connection): Record<string, string> => ({
  'ID field': layout.id,
  'title field': layout.title ?? 'none',
  'text field': layout.text.join(),
  'language field': layout.language ?? 'none',
  'language of documents that state none': lang || 'unknown',
});

/** A choice that is left out when connecting again goes back to its default, and the texts are then copied by that. */
function changeWarnings(campaign: Campaign, now: Connection): Message[] {
  const earlier = connectionOf(campaign);
  if (earlier?.index !== now.index) return [];
  const [before, after] = [choicesOf(earlier), choicesOf(now)];
  return Object.keys(before)
    .filter((name) => before[name] !== after[name])
    .map((name) => `The ${name} was ${before[name]}, and is now ${after[name]}.`);
}

/** The caller vouches that the operator named the address. Nothing is stored unless every check passes. */
export async function connectCorpus(campaign: Campaign, request: ConnectRequest) {
  const [addresses, index] = [parseAddresses(request.url), parseIndexName(request.index)];
  const lang = request.lang ? parseLanguage(request.lang) : UNKNOWN_LANGUAGE;
  const mappings = await mappingsOf(new Cluster(addresses), index);
  const layout = layoutOf(index, mappings, request);
  const corpus = new ClusterCorpus({ addresses, index, layout, lang, spellings: {} });
  const { warnings, sample } = await checkDocuments(campaign, corpus, layout, request);
  const { documents, counts, spellings } = await languagesIn(corpus, lang);
  const strange = spellings[UNKNOWN_LANGUAGE] ?? [];
  if (strange.length > 0 && Object.keys(spellings).length === 1)
    throw unfit('language', layout.language!, `it holds no languages, but ${listSome(strange, 3)}`);
  if (strange.length > 0) warnings.push(`These are not languages, and count as unknown: ${listSome(strange, 5)}.`);
  const connection: Connection = { stamp: Date.now(), addresses, index, layout, lang, spellings, counts };
  warnings.push(...changeWarnings(campaign, connection));
  const what = `Connected to the index ${index}: ${plural(documents, 'document')}`;
  campaign.write(() => {
    nameHosts(campaign, addresses);
    recordEdit(campaign, { who: undefined, what, subjects: ['corpus'] }, () =>
      writeConnection(campaign, JSON.stringify(connection)),
    );
  });
  return { sample, warnings: [...exposureWarnings(addresses), ...warnings] };
}

/** The texts that have been copied stay. */
export function disconnectCorpus(campaign: Campaign, who?: Who): { index: string; warnings: Message[] } {
  const { index } = requireConnection(campaign);
  const { awaited } = withSnapshot(campaign, (snapshot) => countTexts(campaign, wantedDocuments(snapshot).keys()));
  recordEdit(campaign, { who, what: `Disconnected from the index ${index}`, subjects: ['corpus'] }, () =>
    writeConnection(campaign, null),
  );
  return {
    index,
    warnings: awaited > 0 ? [`${plural(awaited, 'text')} had not been copied. Assessors will see only their IDs.`] : [],
  };
}
