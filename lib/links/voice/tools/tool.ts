import type * as z from 'zod'
import type { LinkClient } from '@/lib/links/link-client'
import type { CityPlaces } from '@/lib/protocol/city'
import type { RasterInfo } from '@/lib/protocol/content'
import type { Emotion } from '@/lib/protocol/guide'

/** What the guide knows of the city on show. */
export interface GuideCity {
  title: string
  widthM: number
  rasters: readonly RasterInfo[]
  /** The largest first. */
  places: CityPlaces
}

export interface ToolContext {
  /** A presenter's place in the show, so that a tool can do only what a presenter could. */
  client(): Promise<LinkClient>
  city: GuideCity
  feel(emotion: Emotion): void
}

export interface ToolOutcome {
  /** For the presenter. */
  done?: string
  /** For the model. */
  output?: object
}

export interface ToolDefinition<Given = unknown> {
  description: string
  parameters: z.ZodType<Given>
  /** Such a tool is refused once the show has left the scene in which the guide was asked. */
  changesShow?: boolean
  /** What it throws goes back to the model as an error. */
  run(given: Given, context: ToolContext): Promise<ToolOutcome> | ToolOutcome
}

/** Infers what a tool is given from its parameters. */
export const tool = <Given>(definition: ToolDefinition<Given>): ToolDefinition => definition
