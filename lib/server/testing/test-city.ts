import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** A city folder with no buildings, whose files look whole. */
export function writeCity(folder, fields) {
  const sizes = { latitude: 0, longitude: 0, widthM: 4, heightM: 3, tallestM: 1, buildings: 1 }
  const manifest = { format: 1, title: 'Town', credit: '', layers: [], ...sizes, ...fields }
  const mesh = Buffer.alloc(20)
  mesh.write('glTF')
  mesh.writeUInt32LE(mesh.length, 8)
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'mesh.glb'), mesh)
  for (const list of ['trees.json', 'tiles.json']) writeFileSync(join(folder, list), '[]')
  writeFileSync(join(folder, 'city.json'), JSON.stringify(manifest))
}
