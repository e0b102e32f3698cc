import * as z from 'zod'
import { Look } from './look'
import { Approval } from './participation'
import { Question, Seconds } from './question'
import { ShowSettings } from './show-settings'
import { GuestName } from './show-state'

const MAX_SIMULATED_GUESTS = 1000

/** What a command was meant for. Once the show has moved on from any of it, the command does nothing. */
const Aim = z.object({
  /** The audience's code. */
  code: z.string().optional(),
  /** The scene that the sender was looking at. */
  from: z.string().optional(),
  /** The round on show. */
  round: z.int().optional(),
  /** From the presenter's state. It names one step of the story, so two who press together take one. */
  moment: z.string().optional(),
})
export type Aim = z.infer<typeof Aim>

/** On the `clock` of the presenter's state. A request that arrives later was stuck on its way. */
export const Deadline = z.object({ notAfter: z.number().optional() })

const common = { type: z.literal('ShowRequest'), ...Aim.shape, ...Deadline.shape }
const user = z.string()

const story = [
  z.object({ ...common, action: z.literal('next') }),
  /** Goes back the way that the story came. */
  z.object({ ...common, action: z.literal('previous') }),
  z.object({ ...common, action: z.literal('goto'), scene: z.string() }),
  /** Opens the scene's question, or reopens the closed question on show with its answers kept. */
  z.object({ ...common, action: z.literal('open') }),
  /** Opens a question that need not be in the show. */
  z.object({ ...common, action: z.literal('ask'), question: Question }),
  /** `tieBreak` wins if it shares the lead. Otherwise the earliest listed leader does. */
  z.object({ ...common, action: z.literal('close'), tieBreak: z.string().nullish() }),
  /** Shows hidden results and runs the winner's cues, closing the question first if it is open. */
  z.object({ ...common, action: z.literal('reveal'), tieBreak: z.string().nullish() }),
  /** Opens the question on show again, with its answers thrown away. */
  z.object({ ...common, action: z.literal('reset') }),
  /** Closes the open question in this many seconds from now. `null` stops the countdown. */
  z.object({ ...common, action: z.literal('timer'), seconds: Seconds.nullable() }),
  /** Takes the closed question off the dome and the phones. Its answers are kept. */
  z.object({ ...common, action: z.literal('dismiss') }),
] as const

const audience = [
  z.object({ ...common, action: z.literal('lock'), on: z.boolean() }),
  z.object({ ...common, action: z.literal('rename'), user, name: z.string() }),
  z.object({ ...common, action: z.literal('remove'), user }),
  z.object({ ...common, action: z.literal('readmit'), user }),
  z.object({ ...common, action: z.literal('moderatePost'), post: z.string(), approval: Approval }),
  z.object({ ...common, action: z.literal('moderateWord'), word: z.string(), approval: Approval }),
  /** `name` is the typed name that was judged, since the guest may have typed another since. */
  z.object({
    ...common,
    action: z.literal('moderateName'),
    user,
    name: z.string(),
    approval: Approval,
  }),
  /** Puts a post on the dome, which approves it. `null` takes it down. */
  z.object({ ...common, action: z.literal('feature'), post: z.string().nullable() }),
  /** Hands a guest the marker. `null` takes it back. */
  z.object({ ...common, action: z.literal('steer'), user: user.nullable() }),
  /** Hands the marker to a connected guest at random, and to another than now if there is one. */
  z.object({ ...common, action: z.literal('steerRandom') }),
] as const

const house = [
  z.object({ ...common, action: z.literal('blackout'), on: z.boolean() }),
  /** Keeps only these layers on the city, in this order from the bottom. */
  z.object({ ...common, action: z.literal('arrange'), layers: z.array(z.string()) }),
  z.object({ ...common, action: z.literal('look'), look: Look }),
  /** Changes the settings that it names. Another show starts at its first scene, with the same guests. */
  z.object({ ...common, action: z.literal('configure'), settings: ShowSettings.partial() }),
  /** Rehearses with this many simulated guests. 0 ends it, and returns to where the show was. */
  z.object({
    ...common,
    action: z.literal('rehearse'),
    guests: z.int().min(0).max(MAX_SIMULATED_GUESTS),
  }),
  /** Sends this audience away and returns to the first scene with a new code. */
  z.object({ ...common, action: z.literal('end') }),
] as const

export const ShowRequest = z.discriminatedUnion('action', [...story, ...audience, ...house])
export type ShowRequest = z.infer<typeof ShowRequest>
export type StoryRequest = z.infer<(typeof story)[number]>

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
