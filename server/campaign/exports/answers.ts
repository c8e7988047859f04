import { getOrAdd } from '../../ir/collections.ts';
import { answersAfter, type Briefing, readBriefing } from '../../store/answers.ts';
import type { Campaign } from '../../store/campaign.ts';
import { labelsByCode } from '../../store/scale.ts';
import { jsonLines, type Write } from './records.ts';

const PAGE = 500;

/** Every request's outcome, with the model and the prompt that led to it. */
export function exportAnswers(campaign: Campaign, write: Write): void {
  campaign.read(() => {
    const labels = labelsByCode(campaign);
    const briefings = new Map<number, Briefing>();
    const pageAfter = (id: number) => answersAfter(campaign, id, PAGE);
    for (let page = pageAfter(0); page.length > 0; page = pageAfter(page.at(-1)!.id)) {
      const records = page.map(({ id: _, at, briefing, code, cut, ...answer }) => ({
        at: new Date(at).toISOString(),
        ...answer,
        grade: labels.get(code ?? '') ?? null,
        cut: cut > 0,
        ...getOrAdd(briefings, briefing, () => readBriefing(campaign, briefing)),
      }));
      write(jsonLines(records));
    }
  });
}
