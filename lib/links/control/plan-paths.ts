import { LinkRefusal } from '@/lib/links/link'
import type { LinkClient } from '@/lib/links/link-client'
import type { Query } from '@/lib/protocol/igloo-uri'
import { IMPACT_NAMES, type ImpactName } from '@/lib/protocol/impacts'
import type { Change, Flood } from '@/lib/protocol/plan'
import { describeProblem } from '@/lib/protocol/problem'
import { TwinRequest } from '@/lib/protocol/twin'
import { unusedChangeId } from '@/lib/twin/change-list'
import { Amount, Name, queryOf, readArguments, Switch, type Paths, type Property } from './paths'

function send(client: LinkClient, request: object): void {
  const parsed = TwinRequest.safeParse(request)
  if (!parsed.success) throw new LinkRefusal('invalidAddress', describeProblem(parsed.error))
  client.apply(parsed.data)
}

function changeIn({ twin }: LinkClient, query: Query): Change {
  const { id } = readArguments(query, { id: Name })
  const change = twin.plan.find((each) => each.id === id)
  if (change) return change
  throw new LinkRefusal('invalidAddress', `There is no change "${id}"`)
}

/** A wall or a bridge runs from `u` and `v` to `u2` and `v2`. */
function fieldsIn({ twin }: LinkClient, query: Query): object {
  const [Word, Figure] = [Name.optional(), Amount.optional()]
  const { id, u2, v2, ...fields } = readArguments(query, {
    id: Word,
    kind: Word,
    use: Word,
    u: Figure,
    v: Figure,
    u2: Figure,
    v2: Figure,
    heightM: Figure,
    widthM: Figure,
    depthM: Figure,
    radiusM: Figure,
    heading: Figure,
  })
  const ends = [
    [fields.u, fields.v],
    [u2, v2],
  ]
  return {
    ...fields,
    ...((u2 ?? v2) !== undefined && { line: ends }),
    id: id ?? unusedChangeId(twin.plan, fields.kind ?? 'change'),
  }
}

function floodProperty(field: keyof Flood): Property {
  return {
    get: ({ twin }) => queryOf({ value: twin.flood[field] }),
    set(client, query) {
      send(client, { type: 'FloodRequest', [field]: readArguments(query, { value: Amount }).value })
    },
  }
}

function impactProperty(name: ImpactName): Property {
  return {
    get(client) {
      const figure = client.requireShow().impacts?.[name]
      return queryOf({ value: figure?.now ?? '', before: figure?.before ?? '' })
    },
  }
}

export const PLAN_PATHS: Paths = {
  properties: {
    changeList: {
      get: ({ twin }) => twin.plan.map(({ id, kind }) => ['change', queryOf({ id, kind })]),
    },
    'change/height': {
      itemsIn: ({ plan }) => plan,
      get(client, query) {
        const change = changeIn(client, query)
        return queryOf({ id: change.id, value: 'heightM' in change ? change.heightM : '' })
      },
      set(client, query) {
        const change = changeIn(client, query)
        if (!('heightM' in change)) {
          throw new LinkRefusal('invalidAddress', `A ${change.kind} has no height`)
        }
        const heightM = readArguments(query, { value: Amount }).value
        send(client, { type: 'PlanRequest', changes: [{ id: change.id, heightM }] })
      },
    },
    'flood/level': floodProperty('levelM'),
    'flood/rain': floodProperty('rainMm'),
    'plan/before': {
      get: ({ twin }) => queryOf({ value: twin.before }),
      set(client, query) {
        const before = readArguments(query, { value: Switch }).value
        send(client, { type: 'CompareRequest', before })
      },
    },
    ...Object.fromEntries(IMPACT_NAMES.map((name) => [`impact/${name}`, impactProperty(name)])),
  },
  actions: {
    'change/add': (client, query) =>
      send(client, { type: 'PlanRequest', changes: [fieldsIn(client, query)] }),
    'change/remove': (client, query) =>
      send(client, { type: 'PlanRequest', remove: [changeIn(client, query).id] }),
    'changeList/clear': (client) => send(client, { type: 'PlanRequest', flush: true }),
    'plan/look': (client) =>
      client.command({ type: 'ShowRequest', action: 'look', look: { at: 'plan' } }),
  },
}
