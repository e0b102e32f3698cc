import { setTimeout } from 'node:timers/promises'
import * as z from 'zod'
import type { LinkClient } from '@/lib/links/link-client'
import type { MapPoint } from '@/lib/protocol/answer'
import { describeImpact } from '@/lib/protocol/impact-text'
import { IMPACT_NAMES } from '@/lib/protocol/impacts'
import { ChangeDesign, Flood } from '@/lib/protocol/plan'
import { TwinRequest } from '@/lib/protocol/twin'
import { unusedChangeId } from '@/lib/twin/change-list'
import { findPlace } from './picture-tools'
import { tool, type GuideCity } from './tool'

/** How long the figures may take to follow a change, before the guide is told that they are old. */
const FIGURES_WAIT = { tries: 25, ms: 200 }
const MOST_LISTED = 30

const Where = z.union([
  z.string().trim().min(1).max(200).describe('The name of a place on the map, untranslated.'),
  z.object({ fromWest: z.number().min(0).max(1), fromNorth: z.number().min(0).max(1) }),
])

async function pointAt(where: z.infer<typeof Where>, { places }: GuideCity): Promise<MapPoint> {
  const { u, v } =
    typeof where === 'string'
      ? await findPlace(places, where)
      : { u: where.fromWest, v: where.fromNorth }
  return { u, v }
}

export const build = tool({
  description:
    'Adds a change to the plan of the city, and flies there. "raise" gives the building there a new ' +
    'height, "clear" takes buildings away, "calm" closes streets to cars, and "stop" is a transit stop.',
  parameters: z.object({
    kind: z.enum(ChangeDesign.options.map(({ shape }) => shape.kind.value)),
    at: Where,
    to: Where.optional().describe('The other end of a wall or a bridge.'),
    heightM: z.number().min(1).max(400).optional(),
    radiusM: z.number().min(10).max(400).optional(),
  }),
  changesShow: true,
  async run({ at, to, ...design }, context) {
    const start = await pointAt(at, context.city)
    const end = to === undefined ? undefined : await pointAt(to, context.city)
    const client = await context.client()
    const id = unusedChangeId(client.twin.plan, `guide-${design.kind}`)
    const line = end && [start, end].map(({ u, v }) => [u, v])
    const changes = [{ ...design, ...start, line, id }]
    client.apply(TwinRequest.parse({ type: 'PlanRequest', changes }))
    await client.command({
      type: 'ShowRequest',
      action: 'look',
      look: { at: 'change', change: id },
    })
    return { done: `Built ${id}`, output: { id } }
  },
})

export const unbuild = tool({
  description: 'Takes a change that you have built out of the plan again.',
  parameters: z.object({ id: z.string().max(256) }),
  changesShow: true,
  async run({ id }, context) {
    const client = await context.client()
    // A guest's question must not be able to undo what the room has voted for.
    const own = client.twin.plan.map((change) => change.id).filter((id) => id.startsWith('guide-'))
    if (!own.includes(id)) throw new Error(`You have built only: ${own.join(', ') || 'nothing'}`)
    client.apply(TwinRequest.parse({ type: 'PlanRequest', remove: [id] }))
    return { done: `Took down ${id}` }
  },
})

export const setFlood = tool({
  description: 'Raises the sea, rivers and lakes by metres, or lets rain fall. 0 dries the city.',
  parameters: Flood.partial(),
  changesShow: true,
  async run(flood, context) {
    const client = await context.client()
    const missing = client.requireShow().impactsMissing?.flood
    if (missing && (flood.levelM || flood.rainMm)) throw new Error(missing)
    client.apply({ type: 'FloodRequest', ...flood })
    const { levelM, rainMm } = client.twin.flood
    return { done: `Set the water to ${levelM} m, and the rain to ${rainMm} mm` }
  },
})

export const readFigures = tool({
  description:
    'Reads the plan, and what it does to the people in the city. Say that the figures are estimates.',
  parameters: z.object({}),
  async run(_, context) {
    const client = await context.client()
    await figuresToSettle(client)
    const { impacts, impactsMissing, impactsPending, settings } = client.requireShow()
    const figures = IMPACT_NAMES.map((name) => {
      const figure = impacts?.[name]
      if (!figure) return [name, { unknown: impactsMissing?.[name] ?? 'It is not computed yet' }]
      const { before, now, sentence } = describeImpact(name, figure, settings.language ?? 'en')
      const round = (value: number): number => Math.round(value * 10) / 10
      return [name, { before: round(before), now: round(now), sentence }]
    })
    const { plan, flood } = client.twin
    const output = {
      changes: plan.length,
      latest: plan.slice(-MOST_LISTED).map(({ id, kind }) => ({ id, kind })),
      ...flood,
      figures: Object.fromEntries(figures) as object,
      areOutOfDate: impactsPending || undefined,
    }
    return { done: 'Read the figures', output }
  },
})

async function figuresToSettle(client: LinkClient): Promise<void> {
  for (let tries = 0; tries < FIGURES_WAIT.tries && client.show?.impactsPending; tries++) {
    await setTimeout(FIGURES_WAIT.ms)
  }
}
