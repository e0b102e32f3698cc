import * as z from 'zod'
import type { PlanePoint } from '@/lib/geometry/point'

/** `small` and `large` are equally dense grids of 10,000 and 100,000 buildings. */
export type BenchCity = 'chicago' | 'monaco' | 'flat-monaco' | 'small' | 'large'

/** A building as the other engines draw it, in the mesh's metres. */
export interface Extrusion {
  rings: PlanePoint[][]
  base: number
  top: number
}

export const FrameTimes = z.array(z.object({ frameMs: z.number(), scriptMs: z.number() }))
export type FrameTimes = z.infer<typeof FrameTimes>

const Pair = z.tuple([z.number(), z.number()])
/** Kupol's milliseconds, those of a cube with the same anti-aliasing, and of one with none. */
const MasterTimes = z.tuple([z.number(), z.number(), z.number()])

export const Figures = z.object({
  gpu: z.string(),
  highMaster: MasterTimes,
  lowMaster: MasterTimes,
  /** Milliseconds with many layers, and with one. */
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
export const LAYERS = 64
