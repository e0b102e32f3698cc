// The voice guide. Its audio is mono 16-bit little-endian PCM, in base64.
import * as z from 'zod'
import { isJsonObject } from './json'

export const GUIDE_SAMPLE_RATE = 24_000
export const PCM_BYTES_A_MS = (GUIDE_SAMPLE_RATE / 1000) * 2
export const MAX_GUIDE_TEXT = 1000

/** The script that turns a microphone into the guide's audio, and its name for itself. */
export const CAPTURE_WORKLET = { route: '/api/guide/capture.js', name: 'capture' } as const

export const Emotion = z.enum(['neutral', 'happy', 'curious', 'surprised', 'concerned'])
export type Emotion = z.infer<typeof Emotion>

/** Those that a presenter can allow or forbid. `set_emotion` is always there. */
export const GuideTool = z.enum([
  'show_layers',
  'set_time',
  'fly_to',
  'ask_audience',
  'read_results',
])
export type GuideTool = z.infer<typeof GuideTool>

export const GUIDE_VOICES = [
  'marin',
  'cedar',
  'alloy',
  'ash',
  'ballad',
  'coral',
  'echo',
  'sage',
  'shimmer',
  'verse',
]
export const USUAL_GUIDE_NAME = 'Guide'

/** Who the guide is in one show. */
export const Persona = z.object({
  name: z.string().max(40).optional(),
  persona: z.string().max(8000).optional(),
  voice: z.string().max(60).optional(),
})
export type Persona = z.infer<typeof Persona>

/** `held` ends its question when it is muted. `open` lets the model hear when one ends. */
export const MicrophoneMode = z.enum(['held', 'open'])
export type MicrophoneMode = z.infer<typeof MicrophoneMode>

const type = z.literal('GuideRequest')
const Audio = z
  .string()
  .max(256 * 1024)
  .pipe(z.base64())
  .refine((text) => (text.replace(/=/g, '').length * 6) % 16 < 8, 'expected whole 16-bit samples')

export const GuideRequest = z.discriminatedUnion('action', [
  z.object({ type, action: z.literal('say'), text: z.string().trim().min(1).max(MAX_GUIDE_TEXT) }),
  /** Passes on a guest's question, which must be approved. */
  z.object({ type, action: z.literal('pass'), post: z.string() }),
  z.object({ type, action: z.literal('listen'), mode: MicrophoneMode }),
  z.object({ type, action: z.literal('audio'), audio: Audio }),
  z.object({ type, action: z.literal('mute') }),
  z.object({ type, action: z.literal('interrupt') }),
  /** Ends the conversation, and forgets it. */
  z.object({ type, action: z.literal('stop') }),
])
export type GuideRequest = z.infer<typeof GuideRequest>

/** To each request but `audio`, which gets one only if it is malformed. */
export const GuideResponse = z.object({
  type: z.literal('GuideResponse'),
  action: z.string().optional(),
  error: z.string(),
})
export type GuideResponse = z.infer<typeof GuideResponse>

export const GuideTrouble = z.enum(['dropped', 'expired', 'unauthorized', 'limited', 'failed'])
export type GuideTrouble = z.infer<typeof GuideTrouble>

/** `off` has no key, and `idle` no session. After a trouble, the next question tries again. */
export const GuideStatus = z.enum([
  'off',
  'idle',
  'connecting',
  'ready',
  'listening',
  'thinking',
  'speaking',
  ...GuideTrouble.options,
])
export type GuideStatus = z.infer<typeof GuideStatus>

export const GuideState = z.object({
  type: z.literal('GuideState'),
  status: GuideStatus,
  emotion: Emotion,
  /** The answer as far as it has been spoken. */
  caption: z.string(),
  name: z.string(),
})
export type GuideState = z.infer<typeof GuideState>

export const GuideLine = z.object({
  by: z.enum(['presenter', 'guest', 'guide', 'tool']),
  text: z.string(),
})
export type GuideLine = z.infer<typeof GuideLine>

export const PresenterGuideState = GuideState.extend({
  error: z.string(),
  microphone: MicrophoneMode.nullable(),
  /** The dome's browser plays no sound until someone clicks on its page. */
  soundBlocked: z.boolean(),
  /** The latest of the conversation, oldest first. */
  lines: z.array(GuideLine),
})
export type PresenterGuideState = z.infer<typeof PresenterGuideState>

/** To the dome alone. An `item` is one stretch of speech. */
export const GuideSound = z.discriminatedUnion('type', [
  z.object({ type: z.literal('GuideAudio'), item: z.string(), audio: z.string() }),
  /** The dome stops playing, and answers with `GuidePlayed`. */
  z.object({ type: z.literal('GuideHush') }),
])
export type GuideSound = z.infer<typeof GuideSound>

const MOST_PLAYED = 1000
const Played = z
  .custom((played) => isJsonObject(played) && Object.keys(played).length <= MOST_PLAYED)
  .pipe(z.record(z.string(), z.number().min(0)))

/** From the dome. */
export const GuideSoundReport = z.discriminatedUnion('type', [
  /** The milliseconds that were heard of each item. */
  z.object({ type: z.literal('GuidePlayed'), played: Played }),
  z.object({ type: z.literal('GuideSoundStatus'), blocked: z.boolean() }),
])
export type GuideSoundReport = z.infer<typeof GuideSoundReport>
