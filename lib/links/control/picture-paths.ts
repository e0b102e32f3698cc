import { LinkRefusal } from '@/lib/links/link'
import type { LinkClient } from '@/lib/links/link-client'
import type { Query } from '@/lib/protocol/igloo-uri'
import { Layer } from '@/lib/protocol/layer'
import { describeProblem } from '@/lib/protocol/problem'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import {
  Amount,
  Hours,
  isRelease,
  Name,
  queryOf,
  readArguments,
  type Paths,
  type Property,
} from './paths'

function layerIn(client: LinkClient, query: Query): Layer {
  const given = query.findLast(([key]) => key === 'id')?.[1]
  const layer = client.twin.layers.find((each) => each.id === given)
  if (layer) return layer
  const { id } = readArguments(query, { id: Name })
  throw new LinkRefusal('invalidAddress', `There is no layer "${id}"`)
}

function change(client: LinkClient, query: Query, fields: object): void {
  // On a plain service, the layer may be one that only the host knows of.
  const { id } = client.show ? layerIn(client, query) : readArguments(query, { id: Name })
  client.apply({ type: 'LayerRequest', flush: false, layers: [{ id, ...fields }] })
}

/** `ownKeys` can stand in for `value`, which then only tells of a button. */
function layerProperty(
  read: (layer: Layer) => Record<string, number>,
  fieldsIn: (query: Query) => object,
  ownKeys: string[] = [],
): Property {
  return {
    itemsIn: ({ layers }) => layers,
    get(client, query) {
      const layer = layerIn(client, query)
      return queryOf({ id: layer.id, ...read(layer) })
    },
    set(client, query) {
      if (isRelease(query) && query.some(([key]) => ownKeys.includes(key))) return
      change(client, query, fieldsIn(query))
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
  throw new LinkRefusal('invalidAddress', describeProblem(layer.error))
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
        throw new LinkRefusal('invalidAddress', 'Give x, y or both')
      },
      ['x', 'y'],
    ),
    'light/time': {
      get: ({ twin }) => queryOf({ value: twin.light.solar_time }),
      set: (client, query) =>
        client.apply({
          type: 'LightRequest',
          solar_time: readArguments(query, { value: Hours }).value,
        }),
    },
  },
  actions: {
    'layer/add': (client, query) =>
      client.apply({ type: 'LayerRequest', flush: false, layers: [newLayer(query)] }),
    async 'layer/remove'(client, query) {
      const gone = layerIn(client, query)
      const layers = client.twin.layers.filter((layer) => layer !== gone)
      if (!client.show) return client.apply({ type: 'LayerRequest', flush: true, layers })
      // The list would take away the layers of a scene that has just begun.
      const from = client.show.scene.id
      // By their ids, since large embedded images are left out of the picture that clients get.
      await client.command({
        type: 'ShowRequest',
        action: 'arrange',
        from,
        layers: layers.map(({ id }) => id),
      })
      if (client.show.scene.id !== from && client.twin.layers.some(({ id }) => id === gone.id)) {
        throw new LinkRefusal(
          'systemLocked',
          'The scene changed just then, and the layer is still there',
        )
      }
    },
    'layerList/clear': (client) => client.apply({ type: 'LayerRequest', flush: true, layers: [] }),
  },
}
