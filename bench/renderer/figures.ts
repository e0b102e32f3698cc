import * as z from 'zod'

const Pair = z.tuple([z.number(), z.number()])
/** Kupol's milliseconds, those of a cube with the same anti-aliasing, and of one with none. */
const MasterTimes = z.tuple([z.number(), z.number(), z.number()])

export const Figures = z.object({
  gpu: z.string(),
  highMaster: MasterTimes,
  lowMaster: MasterTimes,
  /** Milliseconds with the town's hills, and with level ground in their place. */
  highTerrain: Pair,
  lowTerrain: Pair,
  /** Milliseconds with 16 layers, and with one. */
  layers: Pair,
  adjustments: z.object({ compiles: z.number(), uploads: z.number() }),
  shadowDraws: z.object({ orbiting: z.number(), sunMoving: z.number() }),
  stillDraws: z.number(),
  /** Before the scene changes, and after. */
  heapBytes: Pair,
  glObjects: Pair,
})
export type Figures = z.infer<typeof Figures>

export const MASTER_SIDE = 1024
export const SCENE_CHANGES = 1000
export const ADJUSTMENTS = 10
