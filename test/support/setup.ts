import fc from 'fast-check';

fc.configureGlobal({ seed: 20_010_307, numRuns: 200 });
