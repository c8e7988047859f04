import { count, groupBy } from './collections.ts';
import { parseRunId, type RunDescription } from './task.ts';

export interface SubmissionRules {
  ntcirRunIds: boolean;
  documentsPerTopic: number;
  runsPerTask: number;
  /** For each of these sets of topic fields, a group owes at least one run and may send at most so many. */
  mandatoryFields: Readonly<Record<string, number>>;
}

export const RULE_PRESETS: Readonly<Record<string, SubmissionRules | null>> = {
  none: null,
  ntcir4: { ntcirRunIds: true, documentsPerTopic: 1000, runsPerTask: 5, mandatoryFields: { T: 2, D: 2 } },
};

export const hasNtcirForm = (name: string): boolean => parseRunId(name) !== undefined && /-(?!00)\d\d$/.test(name);

/** What is wrong with each group's set of runs for a task. */
export function breachesByGroup(runs: readonly RunDescription[], rules: SubmissionRules): string[] {
  return [...groupBy(runs, (run) => `Group ${run.group}, task ${run.task}`)].flatMap(([place, own]) => {
    const breaches: string[] = [];
    if (own.length > rules.runsPerTask) {
      breaches.push(
        `${own.length} runs, but at most ${rules.runsPerTask} are allowed. Withdraw ${own.length - rules.runsPerTask}.`,
      );
    }
    for (const [fields, most] of Object.entries(rules.mandatoryFields)) {
      const sent = count(own, (run) => run.fields === fields);
      if (sent === 0)
        breaches.push(`no ${fields} run, and one is mandatory. Add a run that uses only that topic field.`);
      if (sent > most)
        breaches.push(`${sent} ${fields} runs, but at most ${most} are allowed. Withdraw ${sent - most}.`);
    }
    for (const [priority, same] of groupBy(own, (run) => run.priority)) {
      if (same.length === 1) continue;
      breaches.push(
        `${same.map((run) => run.name).join(' and ')} share priority ${priority}. Give each its own number.`,
      );
    }
    return breaches.map((breach) => `${place}: ${breach}`);
  });
}
