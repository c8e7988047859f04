/** BM25 by the connected index. Other models need every term's postings, which only the local index gives. */
import { problem } from '../../../schema/problems/catalogue.ts';
import { inWords } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { sum } from '../../ir/collections.ts';
import { UNKNOWN_LANGUAGE } from '../../ir/language.ts';
import type { Scored } from '../../ir/order.ts';
import { Refusal } from '../../ir/refusal.ts';
import { parseTask } from '../../ir/task.ts';
import { mappingsOf, unfinishedPush } from '../../search/cluster/layout.ts';
import { parseModel } from '../../search/models.ts';
import { documentCounts } from '../../store/documents.ts';
import { importedTopics } from '../../store/topics.ts';
import { type Connection, canBeJudged, connectionOf, reach } from '../corpus/corpus.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { type BaselineRequest, Baselines } from './baseline.ts';
import { assembleRun, ownTexts, takenToBeIn, translatedTexts, untranslated } from './topic-runs.ts';

/** OpenSearch's result window, unless an index sets another. */
const DEEPEST = 10_000;

/** What the request asks that the cluster cannot do. */
function localNeedOf(request: BaselineRequest): string | undefined {
  const { model = 'bm25', k1 = 1.2, b = 0.75, feedback, dictionaries = [], pairs, topics, depth = 0 } = request;
  const { topicLanguage: from, documentLanguages } = parseTask(request.task);
  parseModel(model);
  if (model.toLowerCase() !== 'bm25') return `The model ${model}`;
  if (k1 !== 1.2 || b !== 0.75) return "Choosing BM25's k1 or b";
  if (feedback) return 'Feedback';
  if (dictionaries.length > 0) return 'A dictionary';
  if (pairs) return 'Searching through pairs';
  if (!topics && from && documentLanguages?.some((lang) => lang !== from))
    return 'A task across languages without translated topics';
  return depth > DEEPEST ? 'A depth beyond 10,000' : undefined;
}

class ClusterBaselines {
  readonly warnings = new Set<string>();
  private local: Baselines | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly connection: Connection,
  ) {
    if (importedTopics(snapshot.campaign).length === 0) throw new Refusal(problem('no-topics'));
  }

  private runLocally(request: BaselineRequest, what: string): Map<string, Scored[]> {
    const imported = sum(documentCounts(this.snapshot.campaign).values());
    if (imported === 0) throw new Refusal(problem('needs-local-index', { what }));
    this.local ??= new Baselines(this.snapshot);
    const run = this.local.run(request);
    this.warnings.add(
      `${what} needs the local index, and so searched the ${plural(imported, 'imported document')}, not the index ${this.connection.index}.`,
    );
    for (const warning of this.local.warnings) this.warnings.add(warning);
    return run;
  }

  /** Text with no stated language may stand in for one language, but never for two. */
  private filterFor(lang: string | null, isAlone: boolean): string | null {
    const { counts } = this.connection;
    if (lang === null || counts[lang]) return lang;
    if (!isAlone || this.snapshot.hasPairs || Object.keys(counts).join() !== UNKNOWN_LANGUAGE)
      throw new Refusal(`The index ${this.connection.index} has no documents that are known to be in ${lang}.`);
    this.warnings.add(takenToBeIn(lang));
    return null;
  }

  async run(request: BaselineRequest): Promise<Map<string, Scored[]>> {
    const need = localNeedOf(request);
    if (need) return this.runLocally(request, need);
    const { snapshot } = this;
    const { fields = 'T', depth = 1000, topics } = request;
    const { topicLanguage: from, documentLanguages } = parseTask(request.task);
    const languages = documentLanguages ?? [null];
    const corpus = reach(snapshot.campaign, this.connection);
    if (this.connection.layout.isPushed)
      for (const warning of unfinishedPush(await mappingsOf(corpus.cluster, this.connection.index)))
        this.warnings.add(inWords(warning));
    const parts: Map<string, Scored[]>[] = [];
    for (const to of languages) {
      const isAcross = from !== null && to !== null && from !== to;
      const translated =
        topics && (isAcross || languages.length === 1) ? translatedTexts(snapshot, to, fields, topics) : undefined;
      if (isAcross && !translated) throw untranslated(to);
      const filter = this.filterFor(to, languages.length === 1);
      const part = new Map<string, Scored[]>();
      for (const [topic, text] of translated ?? ownTexts(snapshot, from, fields))
        part.set(
          topic,
          (await corpus.rank(text, filter, depth)).filter(({ document }) => canBeJudged(document)),
        );
      parts.push(part);
    }
    return assembleRun(snapshot, request, (topic) => parts.map((part) => part.get(topic) ?? []), this.warnings);
  }
}

/** On the connected index, if there is one. */
export function baselinesOf(snapshot: Snapshot): Baselines | ClusterBaselines {
  const connection = connectionOf(snapshot.campaign);
  return connection ? new ClusterBaselines(snapshot, connection) : new Baselines(snapshot);
}
