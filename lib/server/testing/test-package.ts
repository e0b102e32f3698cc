import { writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { build } from 'esbuild'
import { temporaryFolder } from './temporary-folder'

/** A package root whose `dist` holds these programs, built from the sources as they are now. */
export async function packageWith(...programs) {
  const root = temporaryFolder()
  writeFileSync(join(root, 'package.json'), '{"type":"module"}')
  await build({
    entryPoints: programs.map((path) => ({ in: path, out: basename(path, '.ts') })),
    outdir: join(root, 'dist'),
    bundle: true,
    platform: 'node',
    format: 'esm',
  })
  return root
}
