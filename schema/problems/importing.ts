import { plural } from '../view/number.ts';
import { mendedBy, option, REPLACE, step } from './description.ts';

export const FILES = {
  'ambiguous-encoding': ({ could }: { could: string }) =>
    mendedBy(`the text is not UTF-8 and ${could}.`, option('encoding')),
  'mixed-encodings': ({ encoding }: { encoding: string }) => ({
    ...mendedBy(`from about here the text is no longer ${encoding}.`, option('encoding')),
    advice: 'Split the file by encoding, or name one.',
  }),
  'other-sheets': ({ sheet, others }: { sheet: string; others: string }) =>
    mendedBy(`only the sheet ${sheet} was read, and not ${others}.`, option('sheet')),
  'no-sheet': ({ sheet, others }: { sheet: string; others: string }) =>
    mendedBy(`it has no sheet ${sheet} with anything in it. There are ${others || 'none'}.`, option('sheet')),
  'columns-unknown': ({ cause, example }: { cause: string; example: string }) => ({
    ...mendedBy(cause, option('columns', example)),
    advice: 'Say which column is which.',
  }),
  'two-readings': (values: Record<'cause' | 'usual' | 'usualRecord' | 'other' | 'otherRecord', string>) => ({
    ...mendedBy(values.cause, option('columns', values.other), option('columns', values.usual)),
    advice: `The first record is either ${values.otherRecord}, or ${values.usualRecord}. Say which column is which.`,
  }),
  'other-kind': ({ cause, kind }: { cause: string; kind: string }) => ({
    ...mendedBy(cause, option('kind', kind), option('columns')),
    advice: `Read it as ${kind}, or else say which column is which.`,
  }),
  'scores-are-distances': ({ byRank }: { byRank: string }) => ({
    ...mendedBy('its scores look like distances, but the highest was ranked first.', option('columns', byRank)),
    advice: 'To put the lowest first, read them as ranks.',
  }),
  'ranks-contradict': ({ count, topic, byRank }: { count: number; topic: string; byRank: string }) => ({
    ...mendedBy(
      `its ranks contradict its scores in ${plural(count, 'topic')}, such as ${topic}. The highest score was ranked first.`,
      option('columns', byRank),
    ),
    advice: 'If the ranks are right, leave the scores unread.',
  }),
  'topic-is-text': ({ topic }: { topic: string }) => ({
    ...mendedBy(
      `the topic ID ${topic} holds white space, so it looks like a query's text.`,
      option('matchTitles', true),
    ),
    advice: "Give each topic's ID, or match these with the titles of the campaign's topics.",
  }),
  'topic-twice': ({ topic, line }: { topic: string; line: number }) => ({
    ...mendedBy(`topic ${topic} has another text on line ${line}.`, option('keepFirst', true)),
    advice: 'Give each its language, or keep the first.',
  }),
  'document-twice': ({ document }: { document: string }) => ({
    ...mendedBy(`document ${document} comes twice in this import, and the two differ.`, option('keepFirst', true)),
    advice: 'Give each document an ID of its own, or keep the first.',
  }),
  'graded-twice': ({ topic, document, line }: { topic: string; document: string; line: number }) => ({
    ...mendedBy(
      `topic ${topic} grades document ${document} differently on line ${line}.`,
      option('keepHighestGrade', true),
    ),
    advice: 'Remove one; or, if these are subtopics, keep the highest grade.',
  }),
  'listed-twice': ({ topic, document, line }: { topic: string; document: string; line: number }) => ({
    ...mendedBy(
      `topic ${topic} lists document ${document} again (see line ${line}).`,
      option('keepBestDuplicate', true),
    ),
    advice: 'Remove one, or keep the higher-ranked.',
  }),
  'grade-off-scale': ({ grade, scale }: { grade: string; scale: string }) => ({
    ...mendedBy(`the grade ${grade} is not on the campaign's scale (${scale}).`, option('gradeMap')),
    advice: 'Say what it means, or use another scale.',
  }),
  'levels-or-gains': ({ top, label }: { top: string; label: string }) => ({
    ...mendedBy(`its L numbers were read as levels, up to ${top} for ${label}, and not as gains.`, option('gradeMap')),
    advice: 'A grade map can say otherwise.',
  }),
  'negative-grades': ({ count }: { count: number }) => ({
    ...mendedBy(`${plural(count, 'negative grade')} read as pooled but unjudged.`, option('gradeMap')),
    advice: 'A grade map can make them a grade.',
  }),
  'topic-spelling': (values: { written: string; usual: string; knownFrom: string; count: number }) =>
    mendedBy(
      `it says topic ${values.written} where ${values.knownFrom} says ${values.usual} (${plural(values.count, 'such topic')}).`,
      option('topicIds', 'match'),
      option('topicIds', 'keep'),
    ),
  'topics-alike': ({ written, usual, count }: { written: string; usual: string; count: number }) => ({
    ...mendedBy(
      `${plural(count, 'topic ID')} kept apart from the known ones that end in the same number, such as ${written} from ${usual}.`,
      option('topicIds', 'match'),
    ),
    advice: 'If they are the same topics, they can be matched. An import that was stored must be undone first.',
  }),
  'topics-skipped': ({ count, topics }: { count: number; topics: string }) =>
    mendedBy(`${plural(count, 'judged topic')} missing and skipped (${topics}).`, option('complete', true)),
};

export const IMPORTS = {
  'topic-differs': ({ topic }: { topic: string }) =>
    mendedBy(`topic ${topic} already has another text.`, option('lang'), REPLACE),
  'document-differs': ({ document }: { document: string }) =>
    mendedBy(`document ${document} is already there with another text or language.`, REPLACE),
  'pooled-only-without-pool': () => mendedBy('Keeping only the pooled documents needs a pool.', step('build-pool')),
  'paired-twice': ({ document }: { document: string }) => ({
    ...mendedBy(`document ${document} is already in another row of the pair table.`, REPLACE),
    advice: 'Merge the rows, and replace the whole table.',
  }),
  'language-clash': ({ document, own, paired }: { document: string; own: string; paired: string }) => ({
    ...mendedBy(`document ${document} is in ${own}, but the pair table has it under ${paired}.`, option('lang')),
    advice: "Check the language and the table's header.",
  }),
  'same-tag': ({ run, file }: { run: string; file: string }) => ({
    ...mendedBy(`it has the same tag, ${run}, as ${file}.`, option('nameBy', 'file'), option('meta')),
    advice:
      'To tell them apart, name the runs by their files, or add a table of run metadata with the columns file and run.',
  }),
  'run-differs': ({ run }: { run: string }) => ({
    ...mendedBy(`the campaign already has another run named ${run}.`, REPLACE, option('meta')),
    advice: 'Replace it, or rename this one through a table of run metadata.',
  }),
  'grade-differs': (values: { topic: string; document: string; old: string; grade: string }) =>
    mendedBy(
      `topic ${values.topic} already has the grade ${values.old} for document ${values.document}, not ${values.grade}.`,
      REPLACE,
    ),
  'stratum-differs': (values: { topic: string; document: string; old: string; stratum: string }) =>
    mendedBy(
      `topic ${values.topic} already has document ${values.document} in stratum ${values.old}, not ${values.stratum}.`,
      REPLACE,
    ),
  'files-disagree': (values: { topic: string; document: string; old: string; grade: string }) => ({
    ...mendedBy(
      `an earlier file of this import grades document ${values.document} of topic ${values.topic} ${values.old}, not ${values.grade}.`,
      option('assessor'),
    ),
    advice: "Keep one, or import each as its assessor's.",
  }),
  'no-titles': () => mendedBy('There are no topics whose titles could be matched.', step('import')),
  'name-close': ({ name, close }: { name: string; close: string }) => ({
    ...mendedBy(`${name} is a new account, and its name is close to ${close}.`, option('assessor')),
    advice: 'Its grades count as a further opinion, so check the spelling.',
  }),
  'model-unnamed': () => mendedBy("A model's labels need its name.", option('assessor')),
  'name-of-a-model': ({ name }: { name: string }) => ({
    ...mendedBy(`${name} has the role model, not assessor.`, option('model', true), option('assessor')),
    advice: "Say that these are a model's labels, or use another name.",
  }),
};
