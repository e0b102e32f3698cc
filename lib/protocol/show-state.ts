// What the director tells the dome and the presenters. Phones have guest-state.ts.
import * as z from 'zod'
import { Camera } from './camera'
import { commonState } from './guest-state'
import { ImpactReport } from './impacts'
import { Layer } from './layer'
import { ShownMedia } from './media-cue'
import { Approval, Post } from './participation'
import { Change, Flood, NO_FLOOD, Proposal } from './plan'
import { Question } from './question'
import { QuestionView } from './question-view'
import { CityNeed } from './show-file'
import { ShowSettings } from './show-settings'
import { SoundOutput, SoundView } from './sound'
import { Text } from './text'
import { Light, Marker } from './twin'

export const GuestName = z.object({
  user: z.string(),
  name: z.string(),
  /** For presenters alone: what the guest typed, while another name is shown. */
  typed: z.string().optional(),
})
export type GuestName = z.infer<typeof GuestName>

const stage = {
  ...commonState,
  /** The latest arrivals that are still connected, oldest first. Its length is capped. */
  roster: z.array(GuestName),
  question: z.nullable(QuestionView),
  blackout: z.boolean(),
  /** No new guest can join. */
  locked: z.boolean(),
  /** The post that is on the dome. */
  featured: z.nullable(Post),
  /** Who has the marker. */
  steering: GuestName.nullable(),
  sound: SoundView.optional(),
}

export const HostShowState = z.object({
  ...stage,
  code: z.string(),
  /** What the QR code holds. */
  joinUrl: z.string(),
  /** What the dome writes in. */
  language: z.string(),
  /** The time in this scene when this state was sent. */
  sceneMs: z.number().optional(),
})
export type HostShowState = z.infer<typeof HostShowState>

export const SceneOutline = z.object({
  ...commonState.scene.shape,
  notes: Text,
  duration: z.number().nullable(),
  /** With empty cues. */
  question: Question.nullable(),
  /** This audience has been asked its question. */
  asked: z.boolean(),
  /** The option that won this scene's question, once one has. */
  winner: z.string().nullable(),
  /** It ended in a tie that needed no settling, so `winner` is only the first listed. */
  level: z.boolean().optional(),
  /** What it needs and this city lacks, so that the story passes over it. */
  lacks: z.array(CityNeed).optional(),
})
export type SceneOutline = z.infer<typeof SceneOutline>

/** The word filter is unsure of it, so it waits for the presenter even with approval off. */
const doubtful = z.boolean().optional()

export const ModeratedPost = z.object({
  ...Post.shape,
  author: GuestName,
  approval: Approval,
  doubtful,
})
export type ModeratedPost = z.infer<typeof ModeratedPost>

/** One answer to the `words` question on show, however many guests gave it. */
export const ModeratedWord = z.object({
  text: z.string(),
  count: z.number(),
  approval: Approval,
  doubtful,
})
export type ModeratedWord = z.infer<typeof ModeratedWord>

/** A typed name that waits for the presenter. `name` is what the guest is called meanwhile. */
export const WaitingName = z.object({ ...GuestName.shape, typed: z.string(), doubtful })
export type WaitingName = z.infer<typeof WaitingName>

export const PresenterShowState = z.object({
  ...stage,
  /** `null` until a dome connects, since a session is its host's. */
  code: z.string().nullable(),
  joinUrl: z.string().nullable(),
  hostConnected: z.boolean(),
  /** The question on show keeps its results from the audience until the reveal. */
  questionHidden: z.boolean(),
  /** Its winner changes the city or the story, so a tie has to be settled. */
  questionDecides: z.boolean(),
  /** Differs after every step of the story. A command can name it. */
  moment: z.string(),
  /** The server's milliseconds when this state was sent, for a command's `notAfter`. */
  clock: z.number(),
  settings: ShowSettings,
  /** The languages that the show is written in. */
  languages: z.array(z.string()),
  scenes: z.array(SceneOutline),
  /** The scene that `next` leads to as the votes stand, or `null` at the end. */
  nextScene: z.string().nullable(),
  /** When this state was sent: the time in this scene, and since the show left its first. */
  elapsed: z.object({ sceneMs: z.number(), showMs: z.number().nullable() }),
  /** These lists are capped, and what waits for approval is listed first. */
  posts: z.array(ModeratedPost),
  words: z.array(ModeratedWord),
  names: z.array(WaitingName),
  removed: z.array(GuestName),
  /** What is wrong right now, such as a full disk, a missing raster or a cue that was refused. */
  problems: z.array(z.string()),
  /** Why each of `impacts` that is `null` is so. */
  impactsMissing: z.optional(ImpactReport.shape.missing),
  /** Whether the dome can be heard. Missing while there is no dome, or one that does not say. */
  soundOutput: SoundOutput.optional(),
})
export type PresenterShowState = z.infer<typeof PresenterShowState>

/** To the dome and the presenters, a few times a second: how many of each have come since. */
export const ShowReactions = z.object({
  type: z.literal('ShowReactions'),
  counts: z.record(z.string(), z.number()),
})
export type ShowReactions = z.infer<typeof ShowReactions>

/** What is on the city, sent to presenters on joining and when it changes. */
export const ShowPicture = z.object({
  type: z.literal('ShowPicture'),
  layers: z.array(Layer),
  /** The `base64` layers that are too large to send along. Each has a blank image in its place. */
  blanked: z.array(z.string()),
  markers: z.array(Marker),
  light: Light,
  camera: Camera,
  traffic: z.boolean().default(false),
  plan: z.array(Change).default([]),
  proposals: z.array(Proposal).default([]),
  flood: Flood.default(NO_FLOOD),
  before: z.boolean().default(false),
  media: ShownMedia.optional(),
})
export type ShowPicture = z.infer<typeof ShowPicture>

/** Layers and markers that the director adds for a question or a guest have ids that start so. */
export const DIRECTOR_ID_PREFIX = 'kupol-'
