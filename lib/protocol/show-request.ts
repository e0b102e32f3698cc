import * as z from 'zod'
import { Approval } from './participation'
import { Question, Seconds } from './question'
import { ShowSettings } from './show-settings'
import { GuestName } from './show-state'

export const MAX_SIMULATED_GUESTS = 1000

const type = z.literal('ShowRequest')
const user = z.string()

/** The scene that the sender was looking at. Two presenters who press together then move one step. */
const from = z.string().optional()

const story = [
  z.object({ type, action: z.literal('next'), from }),
  /** Goes back the way that the story came. */
  z.object({ type, action: z.literal('previous'), from }),
  z.object({ type, action: z.literal('goto'), scene: z.string() }),
  /** Opens the scene's question, or reopens the closed question on show with its answers kept. */
  z.object({ type, action: z.literal('open') }),
  /** Opens a question that need not be in the show. */
  z.object({ type, action: z.literal('ask'), question: Question }),
  /** `tieBreak` wins if it shares the lead. Otherwise the earliest listed leader does. */
  z.object({ type, action: z.literal('close'), tieBreak: z.string().nullish() }),
  /** Shows hidden results and runs the winner's cues, closing the question first if it is open. */
  z.object({ type, action: z.literal('reveal'), tieBreak: z.string().nullish() }),
  /** Opens the question on show again, with its answers thrown away. */
  z.object({ type, action: z.literal('reset') }),
  /** Closes the open question in this many seconds from now. `null` stops the countdown. */
  z.object({ type, action: z.literal('timer'), seconds: Seconds.nullable() }),
  /** Takes the closed question off the dome and the phones. Its answers are kept. */
  z.object({ type, action: z.literal('dismiss') }),
] as const

const audience = [
  z.object({ type, action: z.literal('lock'), on: z.boolean() }),
  z.object({ type, action: z.literal('rename'), user, name: z.string() }),
  z.object({ type, action: z.literal('remove'), user }),
  z.object({ type, action: z.literal('readmit'), user }),
  z.object({ type, action: z.literal('moderatePost'), post: z.string(), approval: Approval }),
  z.object({ type, action: z.literal('moderateWord'), word: z.string(), approval: Approval }),
  /** Puts a post on the dome, which approves it. `null` takes it down. */
  z.object({ type, action: z.literal('feature'), post: z.string().nullable() }),
  /** Hands a guest the marker. `null` takes it back. */
  z.object({ type, action: z.literal('steer'), user: user.nullable() }),
  /** Hands the marker to a connected guest at random, and to another than now if there is one. */
  z.object({ type, action: z.literal('steerRandom') }),
] as const

const house = [
  z.object({ type, action: z.literal('blackout'), on: z.boolean() }),
  /** Keeps only these layers on the city, in this order from the bottom. */
  z.object({ type, action: z.literal('arrange'), layers: z.array(z.string()) }),
  /** Changes the settings that it names. Another show starts at its first scene, with the same guests. */
  z.object({ type, action: z.literal('configure'), settings: ShowSettings.partial() }),
  /** Rehearses with this many simulated guests. 0 ends it, and returns to where the show was. */
  z.object({
    type,
    action: z.literal('rehearse'),
    guests: z.int().min(0).max(MAX_SIMULATED_GUESTS),
  }),
  /** Sends this audience away and returns to the first scene with a new code. */
  z.object({ type, action: z.literal('end') }),
] as const

export const ShowRequest = z.discriminatedUnion('action', [...story, ...audience, ...house])
export type ShowRequest = z.infer<typeof ShowRequest>
export type StoryRequest = z.infer<(typeof story)[number]>
export type AudienceRequest = z.infer<(typeof audience)[number]>

export const ShowResponse = z.object({ type: z.literal('ShowResponse'), error: z.string() })
export type ShowResponse = z.infer<typeof ShowResponse>

/** Finds guests by a part of their name, in a crowd larger than the roster. */
export const FindGuestsRequest = z.object({
  type: z.literal('FindGuestsRequest'),
  name: z.string(),
})
export type FindGuestsRequest = z.infer<typeof FindGuestsRequest>

export const FindGuestsResponse = z.object({
  type: z.literal('FindGuestsResponse'),
  name: z.string(),
  guests: z.array(GuestName),
})
export type FindGuestsResponse = z.infer<typeof FindGuestsResponse>
