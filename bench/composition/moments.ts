// What the benchmark's process and its page tell each other.
import type { JsonObject } from '@/lib/protocol/json'

/** A step of the show, and all that it made the server send to the dome. */
export interface ShowStep {
  scene: string
  /** Empty for a scene with no question. */
  phase: '' | 'open' | 'revealed'
  messages: JsonObject[]
}

/** `start` has the signs at their full size. By `read` they have been read, and the camera is there. */
export const MOMENTS = ['start', 'read'] as const
export type Moment = (typeof MOMENTS)[number]

export interface StudioSetup {
  token: string
  /** The master's side in pixels. */
  size: number
  /** More of the dome's address, such as `tilt=20`. */
  address: string
  /** Also draws the flat view and the panorama. */
  allViews: boolean
  /** Each family's file, in base64. */
  fonts: Record<string, string>
}

/** How many things there are, and how many have their middle under a sign. */
export interface CoveredCount {
  all: number
  covered: number
}

export interface Composition {
  /** The share of the master that is the map's city. */
  city: number
  /** The share of the master that is city under a sign. */
  hidden: number
  coversFocus: boolean
  /** Of what the scene has built or changed, and of what is proposed. */
  built: CoveredCount
  proposed: CoveredCount
}

export interface Still extends Composition {
  moment: Moment
  /** Data URLs, by the name of their sheet. */
  pictures: Record<string, string>
}
