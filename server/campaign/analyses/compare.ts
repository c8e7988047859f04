import type { CompareRequest, Comparison } from '../../../schema/api/analyses.ts';
import { pairsOf, range } from '../../ir/collections.ts';
import { parseMeasure } from '../../ir/measures/catalogue.ts';
import { Refusal } from '../../ir/refusal.ts';
import { mean } from '../../ir/statistics/means.ts';
import { seededRandom } from '../../ir/statistics/random.ts';
import { pairedBootstrap, randomisation, randomisedTukey } from '../../ir/statistics/resampling.ts';
import { differencesOf, holm, pairedT, signTest } from '../../ir/statistics/significance.ts';
import { parseTask } from '../../ir/task.ts';
import { requireRun } from '../setup/runs.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { describeFilter, filterRuns } from './run-filter.ts';
import { usualMeasure } from './samples.ts';
import { noTopicsIn, perTopic, scoreRuns } from './scoring.ts';

const tooFew = () => new Refusal('Name at least two different runs to compare, or choose all of them.', 'usage');

/** With no run named, any filter chooses from all. */
function runsAskedFor(snapshot: Snapshot, request: CompareRequest) {
  const named = [...new Set(request.run)].map((name) => requireRun(snapshot.campaign, name));
  if (named.length > 0 && !request.all) return filterRuns(snapshot, request, named);
  if (!request.all && !request.task && !describeFilter(request).selection) throw tooFew();
  return filterRuns(snapshot, request);
}

export function compareRuns(snapshot: Snapshot, request: CompareRequest): Comparison {
  const { level = 'relaxed', seed = 1, trials = 10_000, minRigid } = request;
  const asked = runsAskedFor(snapshot, request);
  const first = asked[0]!;
  if (asked.length < 2) throw tooFew();
  const collection = (task: string) => String(parseTask(task).documentLanguages);
  const odd = asked.find(({ task }) => collection(task) !== collection(first.task));
  if (odd)
    throw new Refusal(
      `${first.name} (${first.task}) and ${odd.name} (${odd.task}) search different documents, so their scores cannot be paired. Compare the runs of one task.`,
    );
  const measure = parseMeasure(request.measure ?? usualMeasure(snapshot));
  const { tasks, warnings } = scoreRuns(snapshot, {
    groups: [{ task: first.task, runs: asked }],
    measures: [measure],
    level,
    minRigid,
    bestOfGroupBy: request.bestOfGroup ? 'arithmetic' : undefined,
  });
  const task = tasks[0]!;
  if (task.topics.length === 0) throw new Refusal(noTopicsIn(task.task, minRigid));
  const { runs } = task;
  if (runs.length < 2)
    throw new Refusal(`All these runs are ${first.group}'s, so its best has none to be compared with.`);

  const scores = runs.map((_, run) => perTopic(task, run));
  const positions = pairsOf(range(runs.length));
  const allDifferences = positions.map(([a, b]) => differencesOf(scores[a]!, scores[b]!));
  const tTests = allDifferences.map(pairedT);
  const corrected = holm(tTests.map((t) => t?.p ?? null));
  const bootstrapped = pairedBootstrap(scores, positions, trials, seededRandom(seed));
  const randomised = randomisation(scores, positions, trials, seededRandom(seed));
  const tukey = randomisedTukey(scores, trials, seededRandom(seed));
  const pairs = positions.map(([a, b], pair) => {
    const [differences, t] = [allDifferences[pair]!, tTests[pair]!];
    const { p: pSign, ...record } = signTest(differences);
    return {
      runs: [runs[a]!.name, runs[b]!.name],
      difference: mean(differences),
      ...record,
      pSign,
      t: t?.t ?? null,
      pT: t?.p ?? null,
      effectSize: t?.effectSize ?? null,
      confidenceInterval: t && [t.low, t.high],
      pBootstrap: bootstrapped[pair]!,
      pRandomisation: randomised[pair]!,
      pTukey: tukey(mean(differences)),
      pHolm: corrected[pair]!,
      differences: Object.fromEntries(task.topics.map(({ topic }, index) => [topic, differences[index]!])),
    };
  });
  const means = Object.fromEntries(runs.map(({ name }, run) => [name, mean(scores[run]!)]));
  return {
    measure: measure.name,
    level,
    ...describeFilter(request),
    topics: task.topics.length,
    seed,
    trials,
    means,
    pairs,
    warnings,
  };
}
