import { plural } from '../view/number.ts';
import { mendedBy, option, REPLACE, step } from './description.ts';

export const CAMPAIGN = {
  'no-campaign': ({ path }: { path: string }) => mendedBy(`There is no campaign at ${path}.`, option('campaign')),
  'not-the-demo': ({ path }: { path: string }) => mendedBy(`${path} is not the demo campaign.`, option('campaign')),
  'port-in-use': ({ port }: { port: number }) => mendedBy(`Port ${port} is in use.`, option('port')),
  'no-room-for-backup': () => ({
    ...mendedBy('The disk has no room for another copy.', option('backups')),
    advice: 'Free some space, or keep fewer.',
  }),
  'no-account': ({ name }: { name: string }) => mendedBy(`There is no account named ${name}.`, step('see-people')),
  'no-labeller': ({ role, name }: { role: string; name: string }) =>
    mendedBy(`There is no ${role} "${name}".`, step('see-people')),
  'no-run': ({ run }: { run: string }) => mendedBy(`There is no run named ${run}.`, step('see-runs')),
  'no-runs-to-pool': () => mendedBy('There are no runs to pool.', step('import'), step('add-baselines')),
  'ladder-without-budget': () =>
    mendedBy(
      'A least depth and a step need a size budget or a least yield to act on.',
      option('maxSize'),
      option('minYield'),
    ),
  'budget-without-least-depth': () => mendedBy('A size budget needs a least depth.', option('minDepth')),
  'yield-without-least-depth': () =>
    mendedBy('Deepening by yield needs a least depth to start from.', option('minDepth')),
  'sample-and-yield': () =>
    mendedBy('A pool is either sampled or deepened by yield, not both.', option('sample'), option('minYield')),
  'improper-sample': ({ sample, fault }: { sample: string; fault: string }) =>
    mendedBy(
      `"${sample}" does not describe a sample: ${fault}. Give each stratum's last rank and the share of it to judge, such as 10:1,100:0.2 for a depth of 100.`,
      option('sample'),
    ),
  'sample-given-up': ({ sample }: { sample: string }) =>
    mendedBy(`The pool was sampled (${sample}), but these settings queue every work that they pool.`),
  'yield-given-up': ({ minDepth, minYield }: { minDepth: number; step: number; minYield: number }) =>
    mendedBy(
      `The pool deepened by yield (${minYield}, from depth ${minDepth}), but by these settings it does not, and its stops are forgotten.`,
    ),
  'fixed-pool': () => mendedBy('Only a pool that deepens by yield has topics to stop or deepen.', step('build-pool')),
  'at-greatest-depth': ({ topics, depth }: { topics: string; depth: number }) => ({
    ...mendedBy(`Topic ${topics} is at the pool's greatest depth, ${depth}. Nothing was changed.`, step('build-pool')),
    advice: 'Build the pool again with a greater depth; every topic keeps the depth that it has reached.',
  }),
  'stale-pool': ({ changed }: { changed: string }) => ({
    ...mendedBy(`The ${changed} have changed since the pool was built.`, step('build-pool')),
    advice: 'Pool again to take them in; no judgment is lost.',
  }),
  'final-grades-changed': ({ count, examples }: { count: number; examples: string }) => ({
    ...mendedBy(`${plural(count, 'final grade')} changed (${examples}).`, step('see-progress')),
    advice: 'Progress lists them.',
  }),
  conflicts: ({ count, works }: { count: number; works: string }) => ({
    ...mendedBy(
      `${plural(count, 'conflict')} between the grades of one work's documents (${works}).`,
      step('see-progress'),
      step('import'),
    ),
    advice: 'Rule on them, or import the right grades in their place.',
  }),
};

export const EDITS = {
  'no-change': ({ change }: { change: number }) => mendedBy(`There is no change ${change}.`, step('see-history')),
  'undone-already': ({ change, other }: { change: number; other: number }) =>
    mendedBy(`Change ${change} has already been taken back, by change ${other}.`, step('see-history')),
  'undo-obstructed': ({ change, why, other, what }: { change: number; why: string; other: number; what: string }) => ({
    ...mendedBy(
      `Change ${change} cannot be undone: ${why}. That is change ${other} (${what}). Nothing was changed.`,
      step('see-history'),
    ),
    advice: `Undo change ${other} first.`,
  }),
  'edited-meanwhile': ({ what }: { what: string }) => ({
    ...mendedBy(`${what} has been changed since this page showed it, so nothing was saved.`, step('see-history')),
    advice: 'Reload the page, and make your edit again.',
  }),
  'grade-in-use': ({ grades }: { grades: string }) => ({
    ...mendedBy(`Judgments use the grade ${grades}, so it cannot be removed or renamed.`, option('gradeMap')),
    advice: 'A grade map can say what it becomes.',
  }),
  'topic-id-taken': ({ topic }: { topic: string }) => ({
    ...mendedBy(`The campaign already has a topic ${topic}, and two topics cannot be merged.`, step('see-history')),
    advice: 'If they are one, undo the import that brought the other ID, and import it again with the IDs matched.',
  }),
  'nothing-rigid': ({ rigid, found }: { rigid: string; found: string }) => ({
    cause: `Nothing is relevant at the rigid level, which counts ${rigid}: the relevant works are all ${found}.`,
    advice: 'Use the relaxed level, or change the scale.',
  }),
  'topics-unanswered': ({ count, topics }: { count: number; topics: string }) => ({
    ...mendedBy(
      `${plural(count, 'judged topic')} in none of these runs, and so scored 0 (${topics}).`,
      step('see-history'),
    ),
    advice: 'If they do not belong to the campaign, undo their import or drop them.',
  }),
  'topics-disjoint': ({ runs, theirs, judged }: { runs: string; theirs: string; judged: string }) => ({
    ...mendedBy(
      `No judged topic is in ${runs}: the runs say ${theirs} where the judgments say ${judged}.`,
      step('see-history'),
    ),
    advice: 'If the topics are the same, undo the later import, and import it again with the IDs matched.',
  }),
};

export const RESULTS = {
  'no-pool': () => mendedBy('There is no pool yet.', step('build-pool')),
  'variant-without-pool': ({ variant }: { variant: string }) =>
    mendedBy(`The variant ${variant} needs a pool, and there is none yet.`, step('build-pool')),
  'simulation-without-pool': () =>
    mendedBy('A simulation replays the pool, and there is none yet.', step('build-pool')),
  'plain-measure-on-sample': ({ measures }: { measures: string }) => ({
    ...mendedBy(
      `Only a sample of the pool is judged, which ${measures} cannot allow for: such scores are biased, and not comparable with those of a full pool.`,
      option('measure'),
    ),
    advice: 'Use xinfAP or infNDCG.',
  }),
  'sample-in-plain-qrels': () => ({
    ...mendedBy(
      'Only a sample of the pool is judged, and these qrels do not say which, so scores from them are biased.',
      option('format', 'sampled'),
    ),
    advice: 'Sampled qrels have the strata that xinfAP and infNDCG need.',
  }),
  'no-runs-to-score': () => mendedBy('The campaign has no runs yet, so there is nothing to score.', step('import')),
  'no-judgments': () =>
    mendedBy(
      'The campaign has no final judgments yet, so there is nothing to score.',
      step('see-progress'),
      step('import'),
    ),
  'no-languages': ({ lang }: { lang: string }) => ({
    ...mendedBy(`No document is known to be in ${lang}.`, step('import')),
    advice: 'Import documents with their language, or a pair table.',
  }),
  'relevant-without-language': ({ count }: { count: number }) => ({
    ...mendedBy(
      `${plural(count, 'relevant document')} of unknown language, left out of tasks that name languages.`,
      step('import'),
    ),
    advice: 'Import documents with their language.',
  }),
  incomplete: ({ gaps }: { gaps: string; withoutLanguage: number }) => ({
    ...mendedBy(`The judgments are not complete: ${gaps}.`, option('partial', true), step('see-progress')),
    advice: 'Finish them, or export what is final.',
  }),
  'judged-without-language': ({ count }: { count: number }) => ({
    ...mendedBy(
      `${plural(count, 'judged document')} of unknown language would be left out.`,
      step('import'),
      option('partial', true),
    ),
    advice: 'Import the documents with their language, or export the rest.',
  }),
  'unassigned-works': ({ count }: { count: number }) =>
    mendedBy(
      `${plural(count, 'pooled work')} neither judged nor assigned, and not in these qrels.`,
      step('see-people'),
    ),
  'nothing-to-release': () =>
    mendedBy('There are no final judgments to release yet.', step('see-progress'), step('import')),
  partial: ({ gaps }: { gaps: string; withoutLanguage: number }) =>
    mendedBy(`Partial qrels, leaving out: ${gaps}.`, step('see-progress')),
};

export const BASELINES = {
  'no-documents': () => mendedBy('There are no documents to search.', step('import')),
  'no-documents-in': ({ lang }: { lang: string }) => mendedBy(`There are no documents in ${lang}.`, step('import')),
  'no-topics': () => mendedBy('There are no topics to search for.', step('import')),
  'no-topics-in': ({ lang }: { lang: string }) => mendedBy(`There are no topics in ${lang}.`, step('import')),
  'empty-fields': ({ fields }: { fields: string }) =>
    mendedBy(`The topics have no text in the field ${fields}.`, option('fields'), step('import')),
  'no-dictionary': ({ from, to }: { from: string; to: string }) =>
    mendedBy(`No dictionary leads from ${from} to ${to}.`, option('dictionary')),
  'no-pairs': () => mendedBy('Searching through pairs needs a pair table.', step('import')),
  'no-translation': ({ from, to }: { from: string; to: string }) =>
    mendedBy(
      `Searching ${to} documents with ${from} topics needs a translation, a dictionary or a pair table.`,
      option('topics'),
      option('dictionary'),
      step('import'),
    ),
  'baseline-differs': ({ run }: { run: string }) =>
    mendedBy(`The campaign already has another run named ${run}.`, REPLACE, option('tag')),
  'weights-missing': ({ runs }: { runs: number }) =>
    mendedBy(`Each of the ${runs} runs needs one weight.`, option('weights')),
};
