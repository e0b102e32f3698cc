import { isBuiltin } from 'node:module'
import { build } from 'esbuild'
import { expect, it } from 'vitest'
import { bundleOptions } from './build.js'
import { readJson } from './run.js'

const { dependencies, optionalDependencies } = readJson('package.json')
const packageOf = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0]

it('bundles a server that needs no development package, and optional ones only on demand', async () => {
  const { metafile } = await build({ ...bundleOptions, write: false, metafile: true })
  const { outputs } = metafile
  const needs = (file) => outputs[file].imports.filter(({ path }) => !isBuiltin(path))
  const missing = (imports, installed) =>
    imports.filter(({ external, path }) => external && !(packageOf(path) in installed))

  const all = Object.keys(outputs).flatMap(needs)
  expect(missing(all, { ...dependencies, ...optionalDependencies })).toEqual([])

  const needsAtOnce = (file) => needs(file).filter(({ kind }) => kind === 'import-statement')
  const atStart = new Set(['dist/cli.js'])
  for (const file of atStart) {
    for (const { path, external } of needsAtOnce(file)) if (!external) atStart.add(path)
  }
  const first = [...atStart].flatMap(needsAtOnce)
  expect(first.map(({ path }) => path)).toContain('commander')
  expect(missing(first, dependencies)).toEqual([])
})

it('depends on no package whose install script could fail an install', () => {
  const required = Object.entries(readJson('package-lock.json').packages).filter(
    ([, { dev, optional, devOptional }]) => !dev && !optional && !devOptional,
  )
  expect(required.filter(([, { hasInstallScript }]) => hasInstallScript)).toEqual([])
})

it('pins the packages that serve the built pages to the versions that built them', () => {
  for (const name of ['next', 'react', 'react-dom']) {
    expect(dependencies[name]).toBe(readJson('node_modules', name, 'package.json').version)
  }
})
