// npm run bench [-- NAME…]. See docs/performance.md.
import { cpus } from 'node:os';
import { renderTable } from '../../server/present/render-table.ts';
import { table } from '../../server/present/views/table.ts';
import { abstracts, search } from './abstracts.ts';
import { cluster } from './cluster.ts';
import { compare } from './compare.ts';
import { keys } from './keys.ts';
import { load } from './load.ts';
import { type Figure, TREC_EVAL, WORKSPACE } from './measure.ts';
import { ntcir4 } from './ntcir4.ts';
import { overviews } from './overviews.ts';
import { rivals } from './rivals.ts';
import { evaluation, evaluationOfOne, study } from './robust03.ts';
import { rulings } from './rulings.ts';

const BENCHMARKS = new Map(
  Object.entries({
    eval: evaluation,
    'eval-one': evaluationOfOne,
    study,
    compare,
    overviews,
    rivals,
    ntcir4,
    load,
    rulings,
    keys,
    abstracts,
    search,
    cluster,
  }),
);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...BENCHMARKS.keys()];
if (!names.every((name) => BENCHMARKS.has(name))) {
  console.error(`Choose from: ${[...BENCHMARKS.keys()].join(', ')}.`);
  process.exit(2);
}
if (!TREC_EVAL) console.error('TREC_EVAL names no binary, so nothing is compared with trec_eval.');
console.error(`Working in ${WORKSPACE}`);

const figures: Figure[] = [];
for (const name of names) {
  console.error(`Running ${name}`);
  for (const figure of await BENCHMARKS.get(name)!()) {
    console.error(`  ${figure.work}: ${figure.measured}`);
    figures.push(figure);
  }
}
const rows = figures.map(({ work, measured, must, met }) => [
  work,
  measured,
  must,
  met === null ? 'no verdict' : met ? 'met' : 'MISSED',
]);
const machine = `${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`;
console.log(
  renderTable(
    table('bench', machine, { Work: 'text', Measured: 'text', 'Must reach': 'text', Result: 'text' }, rows),
    'text',
  ),
);
process.exitCode = figures.some(({ met }) => met === false) ? 1 : 0;
