// `base64` layers can be megabytes long, and every step of a show stores the layers in play.
import { isJsonObject } from '@/lib/protocol/json'
import { palettePng } from './png'

/** The longest that is stored or sent again with every change. A heat map fits. */
export const LONGEST_INLINE = 32 * 1024
export const BLANK_PICTURE = palettePng(1, new Uint8Array(1), [[0, 0, 0, 0]]).toString('base64')

/** Keeps one service's large pictures, so that what is stored need only name them. */
export interface PictureStore {
  /** A name for it. It is written once, in the background. */
  put(base64: string): string
  /** The picture, if the text is such a name. One that was lost in a crash is blank. */
  get(text: string): string | undefined
  /** Deletes those that were not `put` since the last call, once `stored` says that it is safe. */
  sweep(stored: Promise<boolean>): void
}

/** A copy in which every layer's `base64` is changed. */
export function mapPictures<Value>(value: Value, change: (base64: string) => string): Value {
  if (Array.isArray(value)) return value.map((item: unknown) => mapPictures(item, change)) as Value
  if (!isJsonObject(value)) return value
  const fields = Object.entries(value).map(([name, field]) => [
    name,
    name === 'base64' && typeof field === 'string' ? change(field) : mapPictures(field, change),
  ])
  return Object.fromEntries(fields) as Value
}

export function withPicturesNamed<Value>(value: Value, store: PictureStore | undefined): Value {
  if (!store) return value
  return mapPictures(value, (base64) =>
    base64.length > LONGEST_INLINE ? store.put(base64) : base64,
  )
}

/** As JSON, without its large pictures. */
export function storedLength(value: unknown): number {
  return JSON.stringify(
    mapPictures(value, (base64) => (base64.length > LONGEST_INLINE ? '' : base64)),
  ).length
}
