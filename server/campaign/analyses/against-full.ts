import { sum } from '../../ir/collections.ts';
import { kendallTau, tauAP } from '../../ir/statistics/correlation.ts';
import { mean } from '../../ir/statistics/means.ts';
import { coverage } from '../../ir/variants.ts';
import { perTopic, type TaskScores } from './scoring.ts';

/** Returns how a variant, by its number, compares with F on a task. */
export function againstFull(task: TaskScores, average: (scores: number[]) => number = mean) {
  const meansUnder = (variant: number) => task.runs.map((_, run) => average(perTopic(task, run, variant)));
  const full = meansUnder(0);
  return (variant: number) => {
    const means = meansUnder(variant);
    const counts = task.topics.map(({ variants }) => variants[variant]!);
    return {
      means,
      relevant: sum(counts.map(({ relevant }) => relevant)),
      coverage: coverage(
        counts.map(({ kept }) => kept),
        task.topics.map(({ variants }) => variants[0]!.relevant),
      ),
      tau: kendallTau(full, means),
      tauAP: tauAP(full, means),
    };
  };
}
