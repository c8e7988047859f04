import type { CorpusStatus } from '../../../schema/api/corpus.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { sum } from '../../ir/collections.ts';
import { Refusal } from '../../ir/refusal.ts';
import { ClusterFault } from '../../search/cluster/cluster.ts';
import { mappingsOf, unfinishedPush } from '../../search/cluster/layout.ts';
import type { Campaign } from '../../store/campaign.ts';
import { documentCounts } from '../../store/documents.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { importedBeside, languagesIn } from './connecting.ts';
import { type Connection, connectionOf, reach } from './corpus.ts';
import { countTexts, textWarnings, wantedDocuments } from './wanted-texts.ts';

async function inspect(campaign: Campaign, connection: Connection) {
  const { addresses, index, layout, counts } = connection;
  const { id, title, text, language, isPushed } = layout;
  const analysis = isPushed ? ('poolbench' as const) : ('own' as const);
  const known = { addresses, index, fields: { id, title, text, language }, analysis };
  const earlier = sum(Object.values(counts));
  try {
    const corpus = reach(campaign, connection);
    const { documents, counts: languages } = await languagesIn(corpus, connection.lang);
    const warnings: Message[] = unfinishedPush(await mappingsOf(corpus.cluster, index));
    if (sum(Object.values(languages)) !== earlier)
      warnings.push(
        `The index had ${plural(earlier, 'document')} when it was connected. Connect again to take in the change.`,
      );
    return { warnings, connection: { ...known, state: 'available' as const, trouble: null, documents, languages } };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const state =
      error instanceof ClusterFault && error.type === 'partial' ? ('partial' as const) : ('unavailable' as const);
    return {
      warnings: [],
      connection: { ...known, state, trouble: error.problems, documents: earlier, languages: counts },
    };
  }
}

/** Asks the cluster how it is, and answers whether or not it does. */
export async function corpusStatus(campaign: Campaign): Promise<CorpusStatus> {
  const stored = connectionOf(campaign);
  const { connection = null, warnings = [] } = stored ? await inspect(campaign, stored) : {};
  return withSnapshot(campaign, (snapshot) => {
    const texts = countTexts(campaign, wantedDocuments(snapshot).keys());
    return {
      connection,
      imported: sum(documentCounts(campaign).values()),
      texts,
      warnings: [...warnings, ...(stored ? importedBeside(campaign) : []), ...textWarnings(texts)],
    };
  });
}
