import { agreement } from '../../server/campaign/analyses/agreement.ts';
import { exportQrels } from '../../server/campaign/exports/qrels.ts';
import { exportDocuments, exportPool, exportRun, exportTopics } from '../../server/campaign/exports/records.ts';
import { buildRelease } from '../../server/campaign/exports/release.ts';
import { campaignHistory } from '../../server/campaign/history/history.ts';
import { secondLooks } from '../../server/campaign/labelling/second-looks.ts';
import { listPeople } from '../../server/campaign/people/accounts.ts';
import { listRuns } from '../../server/campaign/setup/runs.ts';
import { readScale } from '../../server/campaign/setup/scale.ts';
import { readSettings } from '../../server/campaign/setup/settings.ts';
import { listEveryTopic } from '../../server/campaign/setup/topics.ts';
import { Refusal } from '../../server/ir/refusal.ts';

export const changesOf = ({ campaign }) => campaignHistory(campaign).changes;

export const lastChangeOf = (made) => changesOf(made).at(-1).id;

function orRefusal(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return `Refused: ${error.message}`;
  }
}

/** All that a campaign gives out, other than its logs. */
export function everythingIn({ campaign, status, analyse }) {
  const written = (write, ...names) =>
    orRefusal(() => {
      const parts = [];
      write(campaign, ...names, (part) => parts.push(part));
      return parts.join('');
    });
  const qrels = (request) => orRefusal(() => exportQrels(campaign, { ...request, partial: true }));
  return {
    qrels: [{}, { level: 'rigid' }, { format: 'ntcir' }, { format: 'sampled' }, { variant: 'P' }, { lang: 'en' }].map(
      qrels,
    ),
    release: orRefusal(() => buildRelease(campaign, ({ name }) => name, true)),
    records: [exportDocuments, exportTopics, exportPool].map((write) => written(write)),
    runs: listRuns(campaign).map((run) => [run, written(exportRun, run.name)]),
    agreement: orRefusal(() => analyse(agreement)),
    secondLooks: analyse(secondLooks),
    lists: [listPeople, listEveryTopic, readScale, readSettings].map((list) => list(campaign)),
    status: status(),
  };
}
