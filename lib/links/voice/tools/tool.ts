import type * as z from 'zod'
import type { Seat } from '@/lib/links/seat'
import type { CityPlaces } from '@/lib/protocol/city'
import type { RasterInfo } from '@/lib/protocol/content'
import type { Emotion } from '@/lib/protocol/guide'

/** What the guide knows of the city on show. */
export interface Surroundings {
  title: string
  widthM: number
  rasters: readonly RasterInfo[]
  /** The largest first. */
  places: CityPlaces
}

export interface ToolContext {
  /** A presenter's place in the show, so that a tool can do only what a presenter could. */
  seat(): Promise<Seat>
  city: Surroundings
  feel(emotion: Emotion): void
}

export interface Outcome {
  /** For the presenter. */
  done?: string
  /** For the model. */
  output?: object
}

export interface Tool<Given = unknown> {
  description: string
  parameters: z.ZodType<Given>
  /** Such a tool is refused once the show has left the scene in which the guide was asked. */
  changesShow?: boolean
  /** What it throws goes back to the model as an error. */
  run(given: Given, context: ToolContext): Promise<Outcome> | Outcome
}

/** Infers what a tool is given from its parameters. */
export const tool = <Given>(definition: Tool<Given>): Tool => definition
