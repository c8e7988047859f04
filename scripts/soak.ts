import { freshFolder } from './bench/measure.ts';
import { killRounds } from './harness/kill-rounds.ts';

const KILLS = 100;

const { acknowledged, lost, doubled } = await killRounds(freshFolder('soak'), KILLS);
console.log(`${KILLS} kills: ${acknowledged} grades acknowledged, ${lost} lost, ${doubled} stored twice.`);
process.exitCode = acknowledged > 0 && lost + doubled === 0 ? 0 : 1;
