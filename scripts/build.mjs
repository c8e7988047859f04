import { chmodSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

await Promise.all([
  build({
    entryPoints: { poolbench: 'server/cli/main.ts', worker: 'server/http/worker.ts' },
    outdir: 'dist',
    bundle: true,
    // Each command is a chunk of its own, so that `eval` does not load the web server.
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
  }),
  build({
    entryPoints: ['client/app.ts', 'client/style.css', 'client/index.html', 'client/icon.svg'],
    outdir: 'dist/client',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.html': 'copy', '.svg': 'copy' },
  }),
]);
chmodSync('dist/poolbench.js', 0o755);
