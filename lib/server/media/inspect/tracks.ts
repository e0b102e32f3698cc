// Films and sounds: their size and length, and whether browsers have their codecs.
import {
  ADTS,
  FilePathSource,
  FLAC,
  Input,
  MATROSKA,
  MP3,
  MP4,
  OGG,
  QTFF,
  WAVE,
  WEBM,
  type InputAudioTrack,
  type InputTrack,
  type InputVideoTrack,
} from 'mediabunny'
import type { MediaKind } from '@/lib/protocol/media'
import { checkContainer, oggFlacSeconds, readAt, type OpenFile } from './containers'
import { CUT_SHORT, REMEDIES, type MediaFacts } from './facts'

/** No playlists, which would have the reader open other files. */
const FORMATS = [MP4, QTFF, WEBM, MATROSKA, WAVE, OGG, FLAC, MP3, ADTS]
const PLAYED =
  /^(avc|vp8|vp9|av1|aac|opus|mp3|vorbis|flac|ulaw|alaw|pcm-(u8|s16|s24|s16be|s24be|s32|f32))$/

/** By the reader's name for a codec, or else the container's. */
const CODEC_TITLES: [RegExp, string][] = [
  [/^hevc/, 'HEVC (H.265)'],
  [/^(prores|ap(c[hnso]|4[hx]))/, 'ProRes'],
  [/^hap/, 'HAP'],
  [/^(avd[nh]|v_dnx)/, 'DNxHD'],
  [/^nclc/, 'NotchLC'],
  [/^cfhd/, 'CineForm'],
  [/^(mp4v|v_mpeg4\/iso\/asp)/, 'MPEG-4 Part 2'],
  [/^(jpeg|mjp|v_mjpeg)/, 'Motion JPEG'],
  [/^rle/, 'QuickTime Animation'],
  [/^e?ac3/, 'Dolby Digital'],
  [/^(a_)?alac/, 'Apple Lossless'],
]

/** Graphics cards decode H.264 up to this many pixels a side. */
const WIDEST_AVC = 4096
/** High 10, 4:2:2 and 4:4:4. */
const STUDIO_AVC = /^avc\d\.(6e|7a|f4)/i
/** Far more than encoders' padding. */
const LENGTH_SLACK_SECONDS = 0.5

export async function inspectTracks(
  file: OpenFile,
  likely: MediaKind,
  type: string,
): Promise<MediaFacts> {
  const { problem, note: ofContainer } = await checkContainer(file, type)
  if (problem) return { kind: likely, problem }
  const flacSeconds = type === 'audio/ogg' ? await oggFlacSeconds(file) : undefined
  if (flacSeconds !== undefined) {
    const verdict =
      flacSeconds > 0 ? { type, seconds: rounded(flacSeconds) } : { problem: CUT_SHORT }
    return { kind: 'sound', ...verdict }
  }

  const input = new Input({ formats: FORMATS, source: new FilePathSource(file.path) })
  try {
    const [video, audio] = [await input.getPrimaryVideoTrack(), await input.getPrimaryAudioTrack()]
    const track = video ?? audio
    if (!track || (await hasTheora(file, type))) {
      return { kind: likely, problem: `Browsers can play none of its tracks. ${REMEDIES[likely]}` }
    }
    const kind = video ? 'film' : 'sound'
    const size = video && {
      width: await video.getDisplayWidth(),
      height: await video.getDisplayHeight(),
    }
    const codec = await unplayedCodec(track)
    if (codec) {
      return {
        kind,
        ...size,
        problem: `It is coded as ${codec}, which ${codec.startsWith('HEVC') ? 'many browsers' : 'browsers'} cannot play. ${REMEDIES[kind]}`,
      }
    }

    const tracks = [video, audio].filter((each) => each !== null)
    const seconds = await input.computeDuration(tracks)
    const stated = type.startsWith('audio/') ? await input.getDurationFromMetadata(tracks) : null
    if (seconds <= 0 || seconds < 0.98 * (stated ?? 0) - LENGTH_SLACK_SECONDS) {
      return { kind, ...size, problem: CUT_SHORT }
    }
    const notes = video ? [...(await filmNotes(video, audio)), ofContainer] : []
    return {
      kind,
      type: video ? type : type.replace('video', 'audio'),
      ...size,
      seconds: rounded(seconds),
      note: notes.filter(Boolean).join(' '),
    }
  } finally {
    input.dispose()
  }
}

const rounded = (seconds: number): number => Math.round(seconds * 1000) / 1000

/** The reader passes over such a track, so the film would be taken for a sound. */
async function hasTheora({ handle }: OpenFile, type: string): Promise<boolean> {
  return type === 'audio/ogg' && (await readAt(handle, 0, 512)).includes('theora')
}

async function unplayedCodec(track: InputTrack): Promise<string | undefined> {
  const known = await track.getCodec()
  if (known && PLAYED.test(known)) return undefined
  const id = known ?? (await track.getInternalCodecId())
  const name = typeof id === 'string' ? id.replace(/[^\w/-]/g, '').slice(0, 30) : ''
  const title = CODEC_TITLES.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1]
  return title ?? (name ? `"${name}"` : 'something rare')
}

async function filmNotes(
  video: InputVideoTrack,
  audio: InputAudioTrack | null,
): Promise<(string | false | undefined)[]> {
  const codec = (await video.getCodecParameterString()) ?? ''
  const side = Math.max(await video.getCodedWidth(), await video.getCodedHeight())
  const mute = audio ? await unplayedCodec(audio) : undefined
  return [
    mute && `It plays without its sound, which is ${mute}. Export that as AAC.`,
    STUDIO_AVC.test(codec) &&
      'Only some browsers play its kind of H.264. Export it as 8-bit 4:2:0.',
    codec.startsWith('avc') &&
      side > WIDEST_AVC &&
      `H.264 over ${WIDEST_AVC} pixels may stutter. Export it as VP9 or AV1.`,
  ]
}
