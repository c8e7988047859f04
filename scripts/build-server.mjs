import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';

/** Commands whose work can be as short as their start. server/cli/launcher.ts runs them from compiled code. */
const QUICK = ['eval', 'study', 'search'];

/** For containers and encodings that most files are not in, and for a collection on a cluster. */
const SELDOM_USED = [
  'hyparquet',
  'hyparquet-compressors',
  'iconv-lite',
  'sax',
  'tar-stream',
  'yauzl',
  'chardet',
  '@opensearch-project/opensearch',
];

// Bundling turns constants into variables; minifySyntax folds them back into the hot loops.
/** @type {import('esbuild').BuildOptions} */
const forNode = { bundle: true, minifySyntax: true, platform: 'node', target: 'node20' };

/** @type {import('esbuild').BuildOptions} */
const asScript = {
  ...forNode,
  format: 'cjs',
  external: ['better-sqlite3', ...SELDOM_USED],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'scriptUrl' },
};
const SCRIPT_URL = "'use strict'; const scriptUrl = require('node:url').pathToFileURL(__filename).href;";

// The argument parser asks for child_process, which takes milliseconds to load, for a feature that we do not use.
/** @type {import('esbuild').Plugin} */
const withoutChildProcess = {
  name: 'without child_process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'unused' } : null,
    );
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

/** @param {string} command */
async function buildQuick(command) {
  /** @type {import('esbuild').Plugin} */
  const otherCommands = {
    name: 'other commands, and studies of files',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\.\/commands\/|\/campaign-of-files\.ts$/ }, ({ path }) =>
        path.endsWith(`/${command}.ts`) ? null : { external: true },
      ),
  };
  const { outputFiles } = await build({
    ...asScript,
    entryPoints: ['server/cli/main.ts'],
    plugins: [otherCommands, withoutChildProcess],
    write: false,
  });
  const source = `(function (require, __filename) {${SCRIPT_URL}\n${outputFiles[0]?.text}})`;
  // V8 would otherwise leave each function to be compiled when it is first called.
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');
  writeFileSync(`dist/${command}.js`, source);
  writeFileSync(`dist/${command}.cache`, script.createCachedData());
}

/**
 * Whatever is not a dependency is bundled. Each module is built alone, so that it is split only at its own lazy imports.
 * @param {string} name
 * @param {string} entry
 */
const buildModule = (name, entry) =>
  build({
    ...forNode,
    entryPoints: { [name]: entry },
    outdir: 'dist',
    outExtension: { '.js': '.mjs' },
    // Each command is a chunk of its own, so that `import` does not load the web server.
    splitting: true,
    chunkNames: `${name}-[name]-[hash]`,
    external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
    // Some of the bundled packages are CommonJS.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    format: 'esm',
  });

export async function buildServer() {
  await Promise.all([
    buildModule('main', 'server/cli/main.ts'),
    buildModule('worker', 'server/cli/lane-main.ts'),
    build({
      ...forNode,
      entryPoints: { poolbench: 'server/cli/launcher.ts' },
      outdir: 'dist',
      format: 'cjs',
      define: { QUICK_COMMANDS: JSON.stringify(QUICK) },
    }),
    build({
      ...asScript,
      entryPoints: { 'eval-thread': 'server/eval/thread-main.ts' },
      outdir: 'dist',
      banner: { js: SCRIPT_URL },
    }),
  ]);
  await Promise.all(QUICK.map(buildQuick));
  // Node starts a CommonJS file sooner than a module.
  writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
}
