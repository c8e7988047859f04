/** Runs made by the campaign's own retrieval systems. */

import { problem } from '../../../schema/problems/catalogue.ts';
import type { DictionaryRows } from '../../formats/dictionary.ts';
import type { TopicRecord } from '../../formats/topics.ts';
import { getOrAdd } from '../../ir/collections.ts';
import { UNKNOWN_LANGUAGE } from '../../ir/language.ts';
import type { Scored } from '../../ir/order.ts';
import { choose, Refusal } from '../../ir/refusal.ts';
import { parseTask } from '../../ir/task.ts';
import { termFrequencies, termsOf } from '../../ir/tokeniser.ts';
import type { Collection, Searcher } from '../../search/collection.ts';
import { FEEDBACK, termsFromDocuments } from '../../search/feedback.ts';
import { FUSIONS } from '../../search/fusion.ts';
import { type ModelParameters, parseModel } from '../../search/models.ts';
import { createSearcher } from '../../search/searcher.ts';
import { buildDictionary, type Dictionary, translate } from '../../search/translation.ts';
import { documentCounts, importedLanguages } from '../../store/documents.ts';
import { counterparts } from '../../store/pairs.ts';
import { importedTopics } from '../../store/topics.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { indexedCollection } from './indexed-collection.ts';
import { assembleRun, ownTexts, takenToBeIn, translatedTexts, untranslated } from './topic-runs.ts';

export interface BaselineRequest extends ModelParameters {
  task: string;
  fields?: string;
  model?: string;
  feedback?: string;
  feedbackDocuments?: number;
  feedbackTerms?: number;
  depth?: number;
  /** Translations of the topics. */
  topics?: readonly TopicRecord[];
  /** One, or a chain through pivot languages. */
  dictionaries?: readonly DictionaryRows[];
  disambiguation?: 'full' | 'partial';
  pairs?: boolean;
}

/** Sakai et al. (NTCIR-5), sections 2.2 and 2.5. */
const PARTIAL_ALTERNATIVES = 2;
const BOUNCED_DOCUMENTS = 10;
const DIRECT_WEIGHT = 0.8;

function dictionaryChain(tables: readonly DictionaryRows[], from: string, to: string): Dictionary[] {
  const chain: Dictionary[] = [];
  const unused = tables.map((rows) => ({ rows, languages: [...new Set(rows.flatMap((row) => [...row.keys()]))] }));
  for (let source = from; source !== to;) {
    const usable = unused.filter(({ languages }) => languages.includes(source));
    const table = usable.find(({ languages }) => languages.includes(to)) ?? usable[0];
    const target = table?.languages.includes(to) ? to : table?.languages.find((lang) => lang !== source);
    if (!table || !target) throw new Refusal(problem('no-dictionary', { from: source, to }));
    unused.splice(unused.indexOf(table), 1);
    chain.push(
      buildDictionary(
        table.rows.flatMap((row) =>
          (row.get(source) ?? []).flatMap((headword): [string, string[]][] =>
            row.has(target) ? [[headword, row.get(target)!]] : [],
          ),
        ),
      ),
    );
    source = target;
  }
  return chain;
}

/** Ranks one language's documents for a topic. */
type System = (topic: string) => Scored[];

export class Baselines {
  readonly warnings = new Set<string>();
  private readonly collections = new Map<string | null, Collection>();

  constructor(private readonly snapshot: Snapshot) {
    if (documentCounts(snapshot.campaign).size === 0) throw new Refusal(problem('no-documents'));
    if (importedTopics(snapshot.campaign).length === 0) throw new Refusal(problem('no-topics'));
  }

  run(request: BaselineRequest): Map<string, Scored[]> {
    const { topicLanguage, documentLanguages } = parseTask(request.task);
    const systems = (documentLanguages ?? [null]).map((lang) => this.systemFor(request, topicLanguage, lang));
    return assembleRun(this.snapshot, request, (topic) => systems.map((system) => system(topic)), this.warnings);
  }

  private collection(lang: string | null): Collection {
    return getOrAdd(this.collections, lang, () => {
      const { campaign, hasPairs } = this.snapshot;
      const counts = documentCounts(campaign);
      const unlabelled = counts.size === 1 && counts.has(UNKNOWN_LANGUAGE) && !hasPairs;
      // Text with no stated language may stand in for one language, but never for two.
      const standsIn = unlabelled && lang !== null && ![...this.collections.keys()].some(Boolean);
      if (standsIn) this.warnings.add(takenToBeIn(lang));
      const collection = indexedCollection(campaign, standsIn ? null : lang);
      if (collection.documents === 0) throw new Refusal(problem('no-documents-in', { lang: String(lang) }));
      return collection;
    });
  }

  private systemFor(request: BaselineRequest, from: string | null, to: string | null): System {
    const { hasPairs } = this.snapshot;
    const { fields = 'T', depth = 1000, topics, dictionaries = [] } = request;
    const model = parseModel(request.model ?? 'bm25', request);
    const feedback = request.feedback ? choose(FEEDBACK, request.feedback, 'feedback method') : undefined;
    const search = (searcher: Searcher, frequencies: ReadonlyMap<string, number>) => {
      const query = searcher.weighQuery(frequencies);
      return searcher.search(
        feedback?.(searcher, query, { documents: request.feedbackDocuments, terms: request.feedbackTerms }) ?? query,
        depth,
      );
    };
    const byText =
      (searcher: Searcher, texts: Map<string, string>): System =>
      (topic) =>
        search(searcher, termFrequencies(termsOf(texts.get(topic) ?? '')));
    const own = () => ownTexts(this.snapshot, from, fields);
    const target = createSearcher(this.collection(to), model);
    const translated = topics && translatedTexts(this.snapshot, to, fields, topics);
    if (from === null || to === null || from === to)
      return byText(
        target,
        (parseTask(request.task).documentLanguages?.length ?? 1) > 1 ? own() : (translated ?? own()),
      );
    if (topics && !translated) throw untranslated(to);

    let direct = translated && byText(target, translated);
    if (!direct && dictionaries.length > 0) {
      const [chain, texts] = [dictionaryChain(dictionaries, from, to), own()];
      const withAlternatives = (topic: string, alternatives: number) =>
        search(target, translate(texts.get(topic) ?? '', chain, alternatives));
      // Averaging with the fully disambiguated run favours each term's first translation.
      direct = (topic) =>
        request.disambiguation === 'partial'
          ? FUSIONS.SumRSV([withAlternatives(topic, 1), withAlternatives(topic, PARTIAL_ALTERNATIVES)], [0.5, 0.5])
          : withAlternatives(topic, 1);
    }
    if (direct && !request.pairs) return direct;
    if (!hasPairs) {
      throw new Refusal(direct ? problem('no-pairs') : problem('no-translation', { from, to }));
    }
    const atHome = byText(createSearcher(this.collection(from), model), own());
    const bounce: System = (topic) =>
      search(
        target,
        termsFromDocuments(target.collection, this.counterpartsIn(to, atHome(topic)).slice(0, BOUNCED_DOCUMENTS)),
      );
    const thrown = direct;
    return thrown
      ? (topic) => FUSIONS.NormRSV([thrown(topic), bounce(topic)], [DIRECT_WEIGHT, 1 - DIRECT_WEIGHT])
      : bounce;
  }

  /** The ranking's counterparts in a language, in its order, where they have text. */
  private counterpartsIn(lang: string, ranking: readonly Scored[]): string[] {
    const { campaign } = this.snapshot;
    const pairs = counterparts(
      campaign,
      ranking.map(({ document }) => document),
    );
    const withText = importedLanguages(
      campaign,
      pairs.map(({ document }) => document),
    );
    const workOf = new Map(pairs.map(({ document, work }) => [document, work]));
    const inLanguage = new Map(
      pairs
        .filter((pair) => pair.lang === lang && withText.has(pair.document))
        .map(({ document, work }) => [work, document]),
    );
    return ranking.flatMap(({ document }) => inLanguage.get(workOf.get(document) ?? '') ?? []);
  }
}
