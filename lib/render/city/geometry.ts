import { Triangle, type BufferGeometry } from 'three'
import { BUILDING_ATTRIBUTE, PLACEMENT_ATTRIBUTE } from '@/lib/protocol/city'

/** three.js lowers the case of a glTF file's own attributes. */
export const BUILDING = BUILDING_ATTRIBUTE.toLowerCase()
export const PLACEMENT = PLACEMENT_ATTRIBUTE.toLowerCase()
/** In the city's own mesh, if it has them, a packed `Finish`. In what is drawn, a colour and a style. */
export const FINISH = '_finish'

interface IndexedTriangle {
  corners: [number, number, number]
  triangle: Triangle
}

export function* trianglesOf(geometry: BufferGeometry): Generator<IndexedTriangle> {
  const { index } = geometry
  for (let first = 0; index && first < index.count; first += 3) {
    const corners: IndexedTriangle['corners'] = [
      index.getX(first),
      index.getX(first + 1),
      index.getX(first + 2),
    ]
    const position = geometry.getAttribute('position')
    yield { corners, triangle: new Triangle().setFromAttributeAndIndices(position, ...corners) }
  }
}
