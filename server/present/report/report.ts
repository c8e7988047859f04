import type { ReportRequest } from '../../../schema/api/analyses.ts';
import type { View } from '../../../schema/api/views.ts';
import { agreement } from '../../campaign/analyses/agreement.ts';
import { filterRuns } from '../../campaign/analyses/run-filter.ts';
import type { Campaign } from '../../campaign/setup/lifecycle.ts';
import { readSettings } from '../../campaign/setup/settings.ts';
import { type Snapshot, withSnapshot } from '../../campaign/state/snapshot.ts';
import { parseMeasure } from '../../ir/measures/catalogue.ts';
import { Refusal } from '../../ir/refusal.ts';
import { agreementView } from '../views/agreement.ts';
import type { Wording } from '../wording.ts';
import { documentsView, relevanceView, submissionsView } from './collection-sections.ts';
import { renderPage } from './page.ts';
import { poolSection } from './pool-section.ts';
import { resultsView } from './results-section.ts';
import { studySection } from './study-section.ts';

const saying = (text: string): View => ({ tables: [], charts: [], reading: [text] });

/** A campaign under way still gets a report; a section that cannot be had yet says why. */
function attempt(wording: Wording, build: () => View): View {
  try {
    return build();
  } catch (error) {
    if (error instanceof Refusal) return saying(wording.message(error.problems));
    throw error;
  }
}

function agreementSection(snapshot: Snapshot, wording: Wording): View {
  const agreed = agreement(snapshot);
  const { tables, reading } = agreementView(agreed);
  return {
    tables: tables.filter(({ id }) => id === 'pairs' || id === 'models'),
    charts: [],
    reading: tables.length > 0 ? [...reading, ...agreed.warnings.map(wording.message)] : [],
  };
}

export function campaignReport(campaign: Campaign, wording: Wording, request: ReportRequest): string {
  const { level = 'relaxed', minRigid } = request;
  return withSnapshot(campaign, (snapshot) => {
    // A slip in the request is refused, where a gap in the campaign is only noted in its section.
    request.measure?.forEach(parseMeasure);
    if (snapshot.runs.length > 0) filterRuns(snapshot, request);
    const topics = minRigid ? `topics with at least ${minRigid} rigid-relevant documents` : 'all judged topics';
    const grades = (at: string) =>
      snapshot.scale
        .filter((grade) => grade.level === at)
        .map(({ label, description }) => (description ? `${label} (${description.toLowerCase()})` : label))
        .join(', ');
    const relaxed = grades('relaxed') ? `relaxed relevance adds ${grades('relaxed')}` : 'so does relaxed relevance';
    return renderPage(
      readSettings(campaign).name,
      `Campaign overview. Rigid relevance counts ${grades('rigid')}; ${relaxed}. Scores are at the ${level} level, over ${topics}.`,
      [
        ['Documents', documentsView(snapshot)],
        ['Submissions', submissionsView(snapshot)],
        ['Pooling', poolSection(snapshot, level)],
        ['Relevant documents', relevanceView(snapshot)],
        ['Results', attempt(wording, () => resultsView(snapshot, wording, request))],
        ['Agreement', agreementSection(snapshot, wording)],
        ['How far the results depend on the pool', attempt(wording, () => studySection(snapshot, request))],
      ],
    );
  });
}
