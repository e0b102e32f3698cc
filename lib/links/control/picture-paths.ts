import type { Query } from '@/lib/protocol/igloo-uri'
import { Layer } from '@/lib/protocol/layer'
import { describeProblem } from '@/lib/protocol/problem'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import { Amount, Hours, isRelease, Name, queryOf, readArguments } from './arguments'
import type { Paths, Property } from './paths'
import { Refusal } from '@/lib/links/refusal'
import type { Seat } from '@/lib/links/seat'

function layerIn(seat: Seat, query: Query): Layer {
  const given = query.findLast(([key]) => key === 'id')?.[1]
  const layer = seat.twin.layers.find((each) => each.id === given)
  if (layer) return layer
  const { id } = readArguments(query, { id: Name })
  throw new Refusal('invalidAddress', `There is no layer "${id}"`)
}

function change(seat: Seat, query: Query, fields: object): void {
  // On a plain service, the layer may be one that only the host knows of.
  const { id } = seat.show ? layerIn(seat, query) : readArguments(query, { id: Name })
  seat.project({ type: 'LayerRequest', flush: false, layers: [{ id, ...fields }] })
}

/** `ownKeys` can stand in for `value`, which then only tells of a button. */
function layerProperty(
  read: (layer: Layer) => Record<string, number>,
  fieldsIn: (query: Query) => object,
  ownKeys: string[] = [],
): Property {
  return {
    isOfLayer: true,
    get(seat, query) {
      const layer = layerIn(seat, query)
      return queryOf({ id: layer.id, ...read(layer) })
    },
    set(seat, query) {
      if (isRelease(query) && query.some(([key]) => ownKeys.includes(key))) return
      change(seat, query, fieldsIn(query))
    },
  }
}

const valueIn = (query: Query): number => readArguments(query, { value: Amount }).value

function newLayer(query: Query): Layer {
  const [Word, Figure] = [Name.optional(), Amount.optional()]
  const { id, type, texture, stream, machine, ...fields } = readArguments(query, {
    id: Word,
    type: Word,
    raster: Word,
    color: Word,
    texture: Word,
    stream: Word,
    machine: Word,
    opacity: Figure,
    emission: Figure,
  })
  const implied = fields.color ? 'color' : stream ? 'ndi' : texture ? 'flow' : 'image'
  const layer = Layer.safeParse({
    ...fields,
    id: id ?? fields.raster ?? fields.color ?? stream,
    type: type?.toLowerCase() ?? implied,
    flow: { texture },
    ndi: { stream, machine },
  })
  if (layer.success) return layer.data
  throw new Refusal('invalidAddress', describeProblem(layer.error))
}

export const PICTURE_PATHS: Paths = {
  properties: {
    layerList: {
      get: ({ twin }) =>
        twin.layers
          .filter(({ id }) => !id.startsWith(DIRECTOR_ID_PREFIX))
          .map((layer) => [
            'layer',
            queryOf({
              id: layer.id,
              name: 'raster' in layer ? layer.raster : layer.id,
              type: layer.type,
            }),
          ]),
    },
    'layer/opacity': layerProperty(
      ({ opacity }) => ({ value: opacity }),
      (query) => ({ opacity: valueIn(query) }),
    ),
    'layer/emission': layerProperty(
      ({ emission }) => ({ value: emission }),
      (query) => ({ emission: valueIn(query) }),
    ),
    'layer/geometry/scale': layerProperty(
      ({ geometry }) => ({ value: geometry.scale }),
      (query) => ({
        geometry: {
          scale: readArguments(query, { scale: Amount.optional() }).scale ?? valueIn(query),
        },
      }),
      ['scale'],
    ),
    'layer/geometry/position': layerProperty(
      ({ geometry: { x, y } }) => ({ x, y }),
      (query) => {
        const geometry = readArguments(query, { x: Amount.optional(), y: Amount.optional() })
        if (Object.keys(geometry).length > 0) return { geometry }
        throw new Refusal('invalidAddress', 'Give x, y or both')
      },
      ['x', 'y'],
    ),
    'light/time': {
      get: ({ twin }) => queryOf({ value: twin.light.solar_time }),
      set: (seat, query) =>
        seat.project({
          type: 'LightRequest',
          solar_time: readArguments(query, { value: Hours }).value,
        }),
    },
  },
  actions: {
    'layer/add': (seat, query) =>
      seat.project({ type: 'LayerRequest', flush: false, layers: [newLayer(query)] }),
    async 'layer/remove'(seat, query) {
      const gone = layerIn(seat, query)
      const layers = seat.twin.layers.filter((layer) => layer !== gone)
      if (!seat.show) return seat.project({ type: 'LayerRequest', flush: true, layers })
      // The list would take away the layers of a scene that has just begun.
      const from = seat.show.scene.id
      // By their ids, since large embedded images are left out of the picture that clients get.
      await seat.command({
        type: 'ShowRequest',
        action: 'arrange',
        from,
        layers: layers.map(({ id }) => id),
      })
      if (seat.show.scene.id !== from && seat.twin.layers.some(({ id }) => id === gone.id)) {
        throw new Refusal(
          'systemLocked',
          'The scene changed just then, and the layer is still there',
        )
      }
    },
    'layerList/clear': (seat) => seat.project({ type: 'LayerRequest', flush: true, layers: [] }),
  },
}
