// Tells a file's format by its first bytes.
import { extname } from 'node:path'
import type { MediaKind } from '@/lib/protocol/media'

export interface MediaFormat {
  /** With its article, as in "It is a JPEG". */
  title: string
  /** What it holds as a rule. An MP4 may turn out to be a sound. */
  kind: MediaKind
  extensions: string[]
  /** Matches the first bytes, read as Latin-1. */
  start: RegExp
  /** Its MIME type. Missing if neither Kupol nor a browser reads it. */
  type?: string
  /** In place of the usual one for its kind. */
  remedy?: string
}

export const HEAD_BYTES = 4096

const format = (
  kind: MediaKind,
  title: string,
  extensions: string,
  start: RegExp,
  type?: string,
): MediaFormat => ({ kind, title, extensions: extensions.split(' '), start, type })

/* eslint-disable no-control-regex -- signatures are bytes */
const FORMATS: MediaFormat[] = [
  format('picture', 'a JPEG', 'jpg jpeg jpe jfif', /^\xff\xd8\xff/, 'image/jpeg'),
  format('picture', 'a PNG', 'png apng', /^\x89PNG/, 'image/png'),
  format('picture', 'a WebP', 'webp', /^RIFF.{4}WEBP/s, 'image/webp'),
  format('picture', 'a GIF', 'gif', /^GIF8[79]a/, 'image/gif'),
  format('picture', 'an AVIF', 'avif', /^.{4}ftyp(.{4}){0,5}avi[fs]/s, 'image/avif'),
  format('picture', 'a TIFF', 'tif tiff', /^(II[*+]\0|MM\0[*+])/, 'image/tiff'),
  format('picture', 'a BMP', 'bmp', /^BM.{4}\0{4}/s, 'image/bmp'),
  format(
    'picture',
    'an SVG',
    'svg',
    /^(\xef\xbb\xbf)?\s*(?=<)(?!.*<(!doctype )?html).*<svg[\s>]/is,
    'image/svg+xml',
  ),
  {
    ...format('picture', 'a HEIC photo', 'heic heif', /^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s),
    remedy: 'Export it as a JPEG. On an iPhone, set Camera, Formats to "Most Compatible".',
  },
  format('picture', 'a Photoshop document', 'psd psb', /^8BPS/),
  format('picture', 'a PDF', 'pdf', /^%PDF-/),
  format('picture', 'an OpenEXR picture', 'exr', /^v\/1\x01/),
  format('picture', 'a JPEG XL', 'jxl', /^(\xff\x0a|\0{3}\x0cJXL )/),
  format('picture', 'a JPEG 2000', 'jp2', /^\0{3}\x0cjP {2}/),
  format('film', 'an MP4', 'mp4 m4v m4a m4b mov', /^.{4}(ftyp|moov|mdat|wide)/s, 'video/mp4'),
  format('film', 'a WebM', 'webm weba mkv mka', /^\x1aE\xdf\xa3/, 'video/webm'),
  format('film', 'an AVI', 'avi', /^RIFF.{4}AVI /s),
  format('film', 'a Windows Media file', 'wmv wma asf', /^0&\xb2u/),
  format(
    'film',
    'an MPEG stream',
    'mpg mpeg ts mts m2ts',
    /^(\0\0\x01[\xba\xb3]|(G.{187}){8}|(.{4}G.{187}){8})/s,
  ),
  format('film', 'an MXF', 'mxf', /^\x06\x0e\+4/),
  format('film', 'a Flash video', 'flv', /^FLV\x01/),
  format('sound', 'a WAV', 'wav', /^(RIFF|RF64).{4}WAVE/s, 'audio/wav'),
  format('sound', 'an Ogg', 'ogg oga ogv opus', /^OggS/, 'audio/ogg'),
  format('sound', 'a FLAC', 'flac', /^fLaC/, 'audio/flac'),
  format('sound', 'an AAC', 'aac', /^\xff[\xf0\xf1\xf8\xf9]/, 'audio/aac'),
  // FF FE is left out, since it starts a text in UTF-16.
  format('sound', 'an MP3', 'mp3', /^(ID3|\0*\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/, 'audio/mpeg'),
  format('sound', 'an AIFF', 'aif aiff aifc', /^FORM.{4}AIF[FC]/s),
  format('sound', 'a Core Audio file', 'caf', /^caff/),
  format('sound', 'a MIDI file', 'mid midi', /^MThd/),
  format(
    'captions',
    'a captions file',
    'vtt srt',
    /^(\xef\xbb\xbf)?(WEBVTT|\s*\d+\s+[\d:,.]+ -->)/,
    'text/plain',
  ),
]
/* eslint-enable no-control-regex */

export function formatByContent(head: Buffer): MediaFormat | undefined {
  const text = head.toString('latin1')
  return FORMATS.find(({ start }) => start.test(text))
}

export const extensionOf = (name: string): string => extname(name).slice(1).toLowerCase()

export function formatByName(name: string): MediaFormat | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(extensionOf(name)))
}

/** For a file whose tracks cannot be read. */
export function likelyKind(format: MediaFormat, name: string): MediaKind {
  return ['m4a', 'm4b', 'mka', 'weba', 'wma'].includes(extensionOf(name)) ? 'sound' : format.kind
}
