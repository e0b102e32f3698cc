import { hashPlace } from '@/lib/city/numbers'
import type { CityModel } from '@/lib/city/model/city-model'
import { addBridge } from './bridge'
import { addShell } from './shell'
import { addSolid } from './solid'
import { Surface, type CityMesh } from './surface'

export function buildMesh(city: Pick<CityModel, 'buildings' | 'decks'>): CityMesh {
  const mesh = { roofs: new Surface(), walls: new Surface() }
  for (const { outline, solids, shells } of city.buildings) {
    const seed = hashPlace(outline[0]?.[0][0] ?? [0, 0])
    if (shells) for (const shell of shells) addShell(mesh, shell, seed)
    else for (const solid of solids) addSolid(mesh, solid, seed)
  }
  for (const deck of city.decks) addBridge(mesh, deck)
  return mesh
}
