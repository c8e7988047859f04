import { IdTable } from '../../ir/id-table.ts';
import { UNKNOWN_LANGUAGE } from '../../ir/language.ts';
import { parseTask } from '../../ir/task.ts';
import { importedLanguages } from '../../store/documents.ts';
import { readRanking, readVocabulary } from '../../store/runs.ts';
import type { Snapshot } from './snapshot.ts';

/** A run over one language's documents vouches for the language of what it returns, unless another run disagrees. */
function impliedByRuns(
  { campaign, everyRun }: Snapshot,
  topic: string,
  documents: readonly string[],
  soleLanguage: Map<string, string>,
) {
  const positions = IdTable.of(documents).findEach(readVocabulary(campaign, topic));
  const implied = new Map<string, string>();
  for (const run of everyRun) {
    const lang = soleLanguage.get(run.task);
    if (!lang) continue;
    for (const position of readRanking(campaign, run.id, topic)) {
      if (positions[position]! < 0) continue;
      const document = documents[positions[position]!]!;
      implied.set(document, (implied.get(document) ?? lang) === lang ? lang : UNKNOWN_LANGUAGE);
    }
  }
  return implied;
}

/** Each document's language: from the pair table, the imported document, or the tasks. Never from the look of its ID. */
export function languagesOf(
  snapshot: Snapshot,
  { topic, paired }: { topic: string; paired: ReadonlyMap<string, { lang: string }> },
  documents: readonly string[],
): string[] {
  const { languages, everyRun } = snapshot;
  const tasks = [...new Set(everyRun.map(({ task }) => task))];
  const soleLanguage = new Map(
    tasks
      .map(parseTask)
      .flatMap(({ name, documentLanguages }) =>
        documentLanguages?.length === 1 ? [[name, documentLanguages[0]!]] : [],
      ),
  );
  if (languages.length === 0 || (languages.length === 1 && soleLanguage.size > 0))
    return documents.map(() => languages[0] ?? UNKNOWN_LANGUAGE);
  const unpaired = documents.filter((document) => !paired.has(document));
  const imported = importedLanguages(snapshot.campaign, unpaired);
  const unknown = unpaired.filter((document) => !imported.get(document));
  const implied =
    unknown.length > 0 && soleLanguage.size > 0 ? impliedByRuns(snapshot, topic, unknown, soleLanguage) : undefined;
  return documents.map(
    (document) => paired.get(document)?.lang || imported.get(document) || implied?.get(document) || UNKNOWN_LANGUAGE,
  );
}

export interface Collection {
  name: string;
  /** Null for all documents. */
  languages: string[] | null;
}

/** Each language, each task's mix of languages, and last of all the whole. */
export function collectionsOf({ languages, tasks }: Snapshot): Collection[] {
  const mixes = tasks.map((task) => parseTask(task).documentLanguages ?? languages);
  const parts = [...languages.map((lang) => [lang]), ...mixes].filter((part) => part.length < languages.length);
  const byName = new Map(parts.map((part) => [part.join('+'), part]));
  return [...[...byName].map(([name, part]) => ({ name, languages: part })), { name: 'all', languages: null }];
}
