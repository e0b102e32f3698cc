// Finds out what a file is, and whether a browser can play it. It runs in the media process.
import { createHash } from 'node:crypto'
import { open, type FileHandle } from 'node:fs/promises'
import { errorMessage } from '@/lib/protocol/problem'
import { throwIfSystemFailure } from '@/lib/protocol/system-error'
import { parseCaptions } from '@/lib/protocol/timed-captions'
import { readAt, type OpenFile } from './containers'
import { REMEDIES, type InspectionOrder, type MediaFacts } from './facts'
import {
  extensionOf,
  formatByContent,
  formatByName,
  HEAD_BYTES,
  likelyKind,
  type MediaFormat,
} from './formats'
import { inspectPicture } from './pictures'
import { inspectTracks } from './tracks'

const MOST_CAPTION_BYTES = 2 * 2 ** 20
const SAMPLES = 16
const SAMPLE_BYTES = 2 ** 20
/** A camera's own formats are TIFFs whose first picture is only a thumbnail. */
const CAMERA_RAW = ['dng', 'cr2', 'nef', 'arw', 'orf', 'rw2', 'pef']

/** Rejects only for what the machine refuses, which says nothing of the file. */
export async function inspectFile(order: InspectionOrder): Promise<MediaFacts> {
  const handle = await open(order.path)
  try {
    const { size, mtimeMs } = await handle.stat()
    const facts = await factsOf({ handle, size, path: order.path }, order)
    return { ...facts, digest: await digestOf(handle, size, mtimeMs) }
  } finally {
    await handle.close()
  }
}

async function factsOf(file: OpenFile, order: InspectionOrder): Promise<MediaFacts> {
  const head = await readAt(file.handle, 0, HEAD_BYTES)
  const named = formatByName(file.path)
  const isText = named?.kind === 'captions' && file.size > 0
  const format = formatByContent(head) ?? (isText ? named : undefined)
  if (!format) {
    return { kind: named && likelyKind(named, file.path), problem: whyUnknown(head, named) }
  }

  const kind = likelyKind(format, file.path)
  const remedy = format.remedy ?? REMEDIES[kind]
  if (CAMERA_RAW.includes(extensionOf(file.path))) {
    return { kind, problem: `It is a camera's raw file. ${remedy}` }
  }
  const { type, title } = format
  if (!type)
    return { kind, problem: `It is ${title}, which a dome's browser cannot use. ${remedy}` }

  try {
    const facts = await (kind === 'picture'
      ? inspectPicture(file, { title, type }, order.copies)
      : kind === 'captions'
        ? inspectCaptions(file)
        : inspectTracks(file, kind, type))
    const misnamed = `It is ${title}, in spite of its name. Kupol takes it as one.`
    const notes = [named !== format && misnamed, facts.note].filter(Boolean).join(' ')
    return { ...facts, note: facts.problem || !notes ? undefined : notes }
  } catch (error) {
    throwIfSystemFailure(error)
    return { kind, problem: 'It is damaged or cut short. Copy or export it again.' }
  }
}

function whyUnknown(head: Buffer, named: MediaFormat | undefined): string {
  const text = head.toString('latin1')
  if (head.length === 0) return 'It is empty. Copy or download it again.'
  if (head.every((byte) => byte === 0))
    return 'It starts with nothing but zeros. Copy it again, and let that finish.'
  if (/<(!doctype html|html)/i.test(text)) {
    return 'It is a web page, saved in place of the file that it shows. Download the file itself.'
  }
  if (text.startsWith('version https://git-lfs'))
    return 'It only points to a file in Git LFS. Run "git lfs pull".'
  if (text.startsWith('PK'))
    return 'It is a ZIP archive or an office document. Take the pictures, films and sounds out of it.'
  return named
    ? `It is not ${named.title}, in spite of its name. ${REMEDIES[named.kind]}`
    : 'It is not a picture, a film, a sound or captions.'
}

async function inspectCaptions({ handle, size }: OpenFile): Promise<MediaFacts> {
  const kind = 'captions'
  if (size > MOST_CAPTION_BYTES) return { kind, problem: 'It is over 2 MB. Split it up by scene.' }
  const bytes = await readAt(handle, 0, size)
  try {
    const endMs = parseCaptions(bytes).reduce((end, { toMs }) => Math.max(end, toMs), 0)
    return { kind, type: 'text/plain', seconds: endMs / 1000 }
  } catch (error) {
    return { kind, problem: `${errorMessage(error)}.` }
  }
}

/** A film is too long to read whole, so its date stands in for what lies between the samples. */
async function digestOf(handle: FileHandle, size: number, mtimeMs: number): Promise<string> {
  const isSampled = size > SAMPLES * SAMPLE_BYTES
  const step = isSampled ? Math.floor((size - SAMPLE_BYTES) / (SAMPLES - 1)) : SAMPLE_BYTES
  const hash = createHash('sha256').update(isSampled ? `${size} ${mtimeMs}` : '')
  for (let at = 0; at < size; at += step) hash.update(await readAt(handle, at, SAMPLE_BYTES))
  return hash.digest('base64url')
}
