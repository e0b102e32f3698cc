// A plan is a list of changes to the city. docs/plan.md says what each kind does.
import * as z from 'zod'
import { Fraction, HexColor } from './layer'

export const MAX_CHANGES = 1000
export const MAX_PROPOSALS = 400
const MAX_LINE_POINTS = 100

export const ChangeId = z.string().min(1).max(256)
const OnMap = z.number().min(0).max(1)
const metres = (least: number, most: number): z.ZodNumber => z.number().min(least).max(most)
const Radius = metres(1, 2000)
const Side = metres(1, 1000)
const Height = metres(0, 1000)

const Building = z.object({
  kind: z.literal('building'),
  heightM: Height.default(20),
  widthM: Side.default(30),
  depthM: Side.default(20),
  /** The compass direction that its width runs in. By default, along the nearest street. */
  heading: z.number().optional(),
  use: z.enum(['homes', 'work']).default('homes'),
})
const Raise = z.object({ kind: z.literal('raise'), heightM: Height })
const Clear = z.object({ kind: z.literal('clear'), radiusM: Radius.default(30) })
const Park = z.object({ kind: z.literal('park'), radiusM: Radius.default(50) })
const Trees = z.object({ kind: z.literal('trees'), radiusM: Radius.default(50) })
const Pond = z.object({
  kind: z.literal('pond'),
  radiusM: Radius.default(30),
  depthM: metres(0, 20).default(1.5),
})
const Wall = z.object({ kind: z.literal('wall'), heightM: metres(0, 100).default(2) })
const Bridge = z.object({ kind: z.literal('bridge') })
const Stop = z.object({ kind: z.literal('stop') })
const Calm = z.object({ kind: z.literal('calm'), radiusM: Radius.default(150) })

/** A change with no id or place yet, as a `build` question's piece has it. */
export const ChangeDesign = z.discriminatedUnion('kind', [
  Building,
  Raise,
  Clear,
  Park,
  Trees,
  Pond,
  Wall,
  Bridge,
  Stop,
  Calm,
])
export type ChangeDesign = z.infer<typeof ChangeDesign>

const atPoint = { id: ChangeId, u: OnMap, v: OnMap }
const onLine = {
  id: ChangeId,
  line: z
    .array(z.tuple([OnMap, OnMap]))
    .min(2)
    .max(MAX_LINE_POINTS),
}

export const Change = z.discriminatedUnion('kind', [
  Building.extend(atPoint),
  Raise.extend(atPoint),
  Clear.extend(atPoint),
  Park.extend(atPoint),
  Trees.extend(atPoint),
  Pond.extend(atPoint),
  Wall.extend(onLine),
  Bridge.extend(onLine),
  Stop.extend(atPoint),
  Calm.extend(atPoint),
])
export type Change = z.infer<typeof Change>
export type ChangeKind = Change['kind']
export type ChangeOf<Kind extends ChangeKind> = Extract<Change, { kind: Kind }>

/** A change that is only suggested. It stands translucent on the dome, and has no impact. */
export const Proposal = z.intersection(
  Change,
  z.object({
    /** How strongly it shows. */
    strength: Fraction.default(1),
    color: HexColor.optional(),
  }),
)
export type Proposal = z.infer<typeof Proposal>

export const Flood = z.object({
  /** The rise of the sea, rivers and lakes over their own surfaces. */
  levelM: metres(0, 100),
  rainMm: z.number().min(0).max(1000),
})
export type Flood = z.infer<typeof Flood>

export const NO_FLOOD: Flood = { levelM: 0, rainMm: 0 }

/** All that the impacts depend on, besides the city. */
export const Scenario = z.object({
  changes: z.array(Change).max(MAX_CHANGES).default([]),
  levelM: Flood.shape.levelM.default(0),
  rainMm: Flood.shape.rainMm.default(0),
})
export type Scenario = z.infer<typeof Scenario>
