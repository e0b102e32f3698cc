// Software WebGL, which the browser tests draw with, accepts what some graphics cards do not.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'

const shaders = readdirSync(__dirname, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'))
  .flatMap((file) => {
    const source = readFileSync(join(__dirname, file), 'utf8')
    return [...source.matchAll(/\/\* glsl \*\/ `(?:\\`|[^`])*`/g)].map(([glsl]) => ({ file, glsl }))
  })

const found = (pattern: RegExp) =>
  shaders.flatMap(({ file, glsl }) => [...glsl.matchAll(pattern)].map((match) => ({ file, match })))

test('shadows are read with no level of detail, which Direct3D refuses in a vertex shader', () => {
  const reads = found(/(\w+)\(uShadow,/g).map(({ match }) => match[1])
  expect(new Set(reads)).toEqual(new Set(['texture']))
})

test('the edges of a smoothstep rise, since GLSL leaves the rest undefined', () => {
  const steps = found(/smoothstep\((-?[\d.]+), (-?[\d.]+),/g)
  const falling = steps.filter(({ match: [, from, to] }) => Number(from) >= Number(to))
  expect(steps.length).toBeGreaterThan(0)
  expect(falling.map(({ file, match }) => `${file}: ${match[0]}`)).toEqual([])
})
