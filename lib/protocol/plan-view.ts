// The plan as phones see it. They have no geometry, so each shape comes ready to draw.
import * as z from 'zod/mini'
import { MapPair, PlacedPiece, verdict } from './answer'
import { ImpactFigure } from './impacts'

/** By the name of the impact. One that the city cannot give is left out. */
export const ImpactEffect = z.record(z.string(), ImpactFigure)
export type ImpactEffect = z.infer<typeof ImpactEffect>

/** A `ChangeDesign`, loosely. Each kind has only some of the fields. */
const design = {
  kind: z.string(),
  radiusM: z.optional(z.number()),
  widthM: z.optional(z.number()),
  depthM: z.optional(z.number()),
  heightM: z.optional(z.number()),
  heading: z.optional(z.number()),
  use: z.optional(z.string()),
}
export const DesignView = z.object(design)

/** A `Change` that a `build` question has made. */
export const BuiltView = z.object({
  ...design,
  id: z.string(),
  u: z.optional(z.number()),
  v: z.optional(z.number()),
  line: z.optional(z.array(MapPair)),
  piece: z.string(),
  /** How many guests' answers it stands for. */
  support: z.number(),
})
export type BuiltView = z.infer<typeof BuiltView>

/** The ground that a change takes: a circle about `u` and `v`, an `outline` or a `line`. */
export const Footprint = z.object({
  id: z.string(),
  kind: z.string(),
  /** Its middle. */
  u: z.number(),
  v: z.number(),
  radiusM: z.optional(z.number()),
  outline: z.optional(z.array(MapPair)),
  line: z.optional(z.array(MapPair)),
})
export type Footprint = z.infer<typeof Footprint>

/** Sent when the plan changes, and on joining unless it is empty. */
export const GuestPlan = z.object({
  type: z.literal('GuestPlan'),
  /** The latest changes, oldest first. Its length is capped. */
  footprints: z.array(Footprint),
  /** How many the plan has. */
  changes: z.number(),
})
export type GuestPlan = z.infer<typeof GuestPlan>

/** What a piece would be at a place. With an `error`, an answer there would be refused alike. */
export const PreviewResponse = z.object({
  type: z.literal('PreviewResponse'),
  question: z.string(),
  /** As it was sent, so that a guest who has moved on can tell replies apart. */
  value: z.optional(PlacedPiece),
  /** Also of a piece that the place cannot take. */
  footprint: z.optional(Footprint),
  /** The buildings that it would replace, or for `raise` the one that it would raise. */
  buildings: z.optional(
    z.object({
      count: z.number(),
      /** Of the nearest, simplified. Its length is capped. */
      outlines: z.array(z.array(MapPair)),
    }),
  ),
  ...verdict,
})
export type PreviewResponse = z.infer<typeof PreviewResponse>

/** What became of a guest's own piece, once the `build` question on show is revealed. */
export const OwnPiece = z.object({
  round: z.number(),
  /** The id of the built change that it counted towards, or `null` if that was not built. */
  built: z.nullable(z.string()),
  /** How many answers were counted with it, itself included. `null` if it was far from the lead. */
  support: z.nullable(z.number()),
  /** What it would have done in place of the room's choice. `null` until that is worked out. */
  effect: z.nullable(ImpactEffect),
})
export type OwnPiece = z.infer<typeof OwnPiece>
