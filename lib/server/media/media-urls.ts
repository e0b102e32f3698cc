// Addresses that need no token, since nobody can make one without the venue's key.
import { createHash, createHmac, randomBytes, randomUUID, timingSafeEqual } from 'node:crypto'
import { readFile, rm, writeFile } from 'node:fs/promises'
import { MEDIA_ROUTES } from '@/lib/protocol/media'
import { RENDITIONS, type Rendition } from './inspect/facts'
import { moveIfFree } from './move-file'

const KEY_BYTES = 32
const SIGNATURE_LENGTH = 22

type MediaPart = Rendition | 'file'

/** Stands for one content under one name, and tells neither. */
export function versionOf(name: string, digest: string): string {
  return createHash('sha256').update(`${digest} ${name}`).digest('base64url').slice(0, 16)
}

export class MediaUrls {
  constructor(private readonly key: Buffer) {}

  /** Each part has its own signature, so the address of a phone's copy leads to nothing else. */
  of(version: string, part: MediaPart): string {
    const signed = `${version}.${part}`
    const signature = createHmac('sha256', this.key).update(signed).digest('base64url')
    return `${MEDIA_ROUTES.file}${signed}.${signature.slice(0, SIGNATURE_LENGTH)}`
  }

  /** Nothing for an address that `of` has not made. */
  read(path: string): { version: string; part: MediaPart } | undefined {
    const [version = '', named] = path.slice(MEDIA_ROUTES.file.length).split('.')
    const part = RENDITIONS.find((rendition) => rendition === named) ?? 'file'
    const [given, right] = [Buffer.from(path), Buffer.from(this.of(version, part))]
    return given.length === right.length && timingSafeEqual(given, right)
      ? { version, part }
      : undefined
  }
}

/** Of nodes that start together, the first to write decides. On a full disk it lasts until a restart. */
export async function openKey(path: string): Promise<Buffer> {
  const stored = (): Promise<Buffer | undefined> => readFile(path).catch(() => undefined)
  const old = await stored()
  if (old && old.length >= KEY_BYTES) return old

  const [fresh, draft] = [randomBytes(KEY_BYTES), `${path}.${randomUUID()}`]
  try {
    if (old) await rm(path)
    await writeFile(draft, fresh, { mode: 0o600 })
    await moveIfFree(draft, path)
    return (await stored()) ?? fresh
  } catch {
    return fresh
  } finally {
    await rm(draft, { force: true }).catch(() => {})
  }
}
