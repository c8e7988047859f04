import type { SecondLooks } from '../../../schema/api/second-looks.ts';
import type { View } from '../../../schema/api/views.ts';
import { plural, thousands } from '../../../schema/view/number.ts';
import { count } from '../../ir/collections.ts';
import { table } from './table.ts';

type Works = SecondLooks['lists'][number]['works'];

function countsOf(works: Works, picked: boolean) {
  const own = works.filter((work) => work.picked === picked);
  const again = own.filter(({ after }) => after !== null);
  return { listed: own.length, again: again.length, changed: count(again, ({ before, after }) => before !== after) };
}

export function secondLooksView({ lists }: SecondLooks, isPreview = false): View {
  if (lists.length === 0) return { tables: [], charts: [], reading: ['Nothing has been sent back for a second look.'] };
  const rows = lists.map(({ topic, assessor, model, works }) => [
    topic,
    assessor ?? '',
    model,
    ...[true, false].flatMap((picked) => {
      const { listed, changed } = countsOf(works, picked);
      return [listed, changed];
    }),
    count(works, ({ waiting }) => waiting),
  ]);
  const all = lists.flatMap(({ works }) => works);
  const [picked, random] = [countsOf(all, true), countsOf(all, false)];
  const outcome = `Assessors changed ${thousands(picked.changed)} of the ${plural(picked.again, 'grade')} that they looked at for the model's difference, and ${thousands(random.changed)} of the ${thousands(random.again)} drawn at random.`;
  const waiting = count(all, (work) => work.waiting);
  return {
    tables: [
      table(
        'second-looks',
        isPreview ? 'Second looks that would be sent' : 'Second looks',
        {
          Topic: 'text',
          Assessor: 'text',
          Model: 'text',
          'Model differs': 'count',
          'Of those, changed': 'count',
          Random: 'count',
          'Of random, changed': 'count',
          Waiting: 'count',
        },
        rows,
      ),
    ],
    charts: [],
    reading: [
      ...(picked.again + random.again > 0 ? [outcome] : []),
      ...(waiting > 0 && !isPreview
        ? [`${plural(waiting, 'work is', 'works are')} waiting. The first grades stand meanwhile.`]
        : []),
    ],
  };
}
