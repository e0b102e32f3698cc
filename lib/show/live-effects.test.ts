import fc from 'fast-check'
import { expect, it } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import { Layer } from '@/lib/protocol/layer'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'
import { DensityGrid, GRID_SIZE, heatLayers, pinMarker } from './kinds/place'
import { isDirectors, effectRequests } from './live-effects'

const layersNamed = (...ids) =>
  fc.uniqueArray(
    fc
      .record({
        id: fc.constantFrom(...ids),
        color: fc.constantFrom('#123456', '#654321'),
        opacity: fc.constantFrom(0, 0.5),
      })
      .map((fields) => Layer.parse({ type: 'color', ...fields })),
    { selector: ({ id }) => id },
  )
const pins = fc
  .array(fc.constantFrom({ u: 0, v: 0 }, { u: 0, v: 1 }), { maxLength: 3 })
  .map((points) => points.map((point, number) => pinMarker({ number, point })))
const byId = (items) => items.toSorted((a, b) => a.id.localeCompare(b.id))

it('reaches any overlay from any picture, leaves the rest alone, and then sends nothing', () => {
  const before = fc.record({ layers: layersNamed('a', 'b', 'kupol-a', 'kupol-b'), markers: pins })
  const wanted = fc.record({ layers: layersNamed('kupol-a', 'kupol-b', 'kupol-c'), markers: pins })
  fc.assert(
    fc.property(before, wanted, (picture, overlay) => {
      const twin = { ...INITIAL_TWIN, ...picture }
      const after = applyRequests(twin, effectRequests(twin, overlay))
      const others = ({ layers }) => layers.filter((layer) => !isDirectors(layer))
      expect(others(after)).toEqual(others(twin))
      expect(byId(after.layers.filter(isDirectors))).toEqual(byId(overlay.layers))
      expect(after.markers).toEqual(overlay.markers)
      expect(effectRequests(after, overlay)).toEqual([])
    }),
  )
})

it('draws heat as a small PNG: brightest at the crowd, faint at a loner, clear elsewhere', async () => {
  const grid = new DensityGrid()
  expect(heatLayers(grid)).toEqual([])
  grid.add({ u: 0.75, v: 0.25 }, 20)
  grid.add({ u: 0.25, v: 0.5 }, 1)
  const [{ base64 }] = heatLayers(grid)
  expect(base64.length).toBeLessThan(2000)

  const pixels = await sharp(Buffer.from(base64, 'base64')).raw().toBuffer()
  const at = (u, v) => [...pixels.subarray(4 * GRID_SIZE * (v * GRID_SIZE + u)).subarray(0, 4)]
  expect(at(0.75, 0.25)).toEqual([255, 240, 170, 248])
  expect(at(0.25, 0.5)[3]).toSatisfy((alpha) => alpha > 50 && alpha < 150)
  expect(at(0.25, 0.75)[3]).toBe(0)
})
