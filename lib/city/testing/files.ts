import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { UserError } from '@/lib/protocol/problem'
import { buildMesh } from '../mesh/build-mesh'
import { buildModel } from '../model/build-model'
import { readSource } from '../read-source'
import { scratchFolder } from './features'
import { trianglesOf } from './probes'

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url))

/** 674000, 6580000 in SWEREF 99 TM, as PROJ converts it. */
export const SWEREF_SPOT = [18.057965337, 59.322873218]

export function folderOf(files) {
  const folder = scratchFolder()
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return folder
}

export const readPaths = (paths, options, onProgress) =>
  readSource(paths, { title: 'Town', scratch: scratchFolder(), ...options }, onProgress)

/** Reads files by their names, given their contents. */
export function read(files, options) {
  const folder = folderOf(files)
  return readPaths(
    Object.keys(files).map((name) => join(folder, name)),
    options,
  )
}

/** The model of some files, with its triangles and all that was said about it. */
export async function cityOf(files, options) {
  const source = await read(files, options)
  const city = buildModel(source)
  const mesh = buildMesh(city)
  return {
    ...city,
    source,
    said: [...source.read, ...source.warnings, ...city.warnings].join('\n'),
    tops: city.buildings.map(({ solids }) =>
      Number(Math.max(...solids.map(({ top }) => top)).toFixed(2)),
    ),
    roofs: trianglesOf(mesh.roofs),
    walls: trianglesOf(mesh.walls),
  }
}

/** The message that some work is refused with. */
export async function refusal(work) {
  const error = await work.then(
    () => 'It was not refused',
    (thrown) => thrown,
  )
  expect(error).toBeInstanceOf(UserError)
  return error.message
}
