import * as z from 'zod'
import { MediaKind } from '@/lib/protocol/media'

/** What reading a file has found. */
export const MediaFacts = z.object({
  /** Missing for a file that is no medium, either by its content or by its name. */
  kind: z.optional(MediaKind),
  /** The MIME type of what is served. */
  type: z.string().optional(),
  width: z.number().optional(),
  height: z.number().optional(),
  seconds: z.number().optional(),
  problem: z.string().optional(),
  note: z.string().optional(),
  /** Browsers get the `whole` copy in place of the file. */
  isConverted: z.boolean().optional(),
  /** Differs when the content does. */
  digest: z.string().optional(),
})
export type MediaFacts = z.infer<typeof MediaFacts>

/** The copies of a picture: for an option on a phone, for a question on one, for signs, and converted. */
export const RENDITIONS = ['small', 'medium', 'large', 'whole'] as const
export type Rendition = (typeof RENDITIONS)[number]

/** The most pixels on a side. */
const LONGEST_SIDES: Record<Rendition, number> = {
  small: 480,
  medium: 800,
  large: 1280,
  whole: 8192,
}

export interface PixelSize {
  width: number
  height: number
}

export function renditionSize({ width, height }: PixelSize, rendition: Rendition): PixelSize {
  const scale = Math.min(1, LONGEST_SIDES[rendition] / Math.max(width, height))
  const scaled = (side: number): number => Math.max(1, Math.round(side * scale))
  return { width: scaled(width), height: scaled(height) }
}

export interface InspectionOrder {
  path: string
  /** What the paths of its copies start with. */
  copies: string
}

export const renditionPath = (copies: string, rendition: Rendition): string =>
  `${copies}.${rendition}`

export const CUT_SHORT = 'It is cut short. Copy or download it again, and let that finish.'

export const REMEDIES: Record<MediaKind, string> = {
  picture: 'Save it as a JPEG or a PNG.',
  film: 'Export it as an MP4 with H.264, or as a WebM with VP9.',
  sound: 'Export it as an MP3, an M4A with AAC, or a WAV.',
  captions: 'Save it as WebVTT or SRT.',
}
