// The files of the media folder that a show names, and what can be wrong with them.
import { isJsonObject } from '@/lib/protocol/json'
import { mediaKey, MediaName, type MediaKind } from '@/lib/protocol/media'
import { mapObjects, ShowFile } from './map-objects'
import { didYouMean, quoted } from './mistake'
import type { JsonPath } from './values'

export interface MediaUse {
  name: string
  /** Any of these will do. */
  kinds: MediaKind[]
  path: JsonPath
}

/** What a check needs to know of the media folder. */
export interface MediaLookup {
  /** Nothing if there is no such file. One that has yet to be read has neither field. */
  find(name: string): { kind?: MediaKind; problem?: string } | undefined
  /** What `missingMedia` says. */
  whyMissing(name: string): string
}

const MOST_COMPARED = 1000
const KIND_WORDS: Record<MediaKind, string> = {
  picture: 'a picture',
  film: 'a film',
  sound: 'a sound',
  captions: 'a file of captions',
}

export function mediaIn(content: unknown): MediaUse[] {
  const uses: MediaUse[] = []
  mapObjects(ShowFile, content, (object, { shape, path }) => {
    /** A field has one name, a list of them, or one a language. */
    function add(key: string, ...kinds: MediaKind[]): void {
      const value = object[key]
      const inner: [string | number, unknown][] | undefined = Array.isArray(value)
        ? [...value.entries()]
        : isJsonObject(value)
          ? Object.entries(value)
          : undefined
      for (const [at, given] of inner ?? [[undefined, value] as const]) {
        const name = MediaName.safeParse(given).data
        if (name?.trim())
          uses.push({ name, kinds, path: [...path, key, ...(at === undefined ? [] : [at])] })
      }
    }

    if ('picture' in shape) add('picture', 'picture')
    if ('file' in shape) add('file', 'sound')
    if (path.at(-1) === 'narration') add('captions', 'captions')
    if (object.type === 'MediaRequest' && 'preload' in shape) {
      add('name', 'picture', 'film')
      add('preload', 'picture', 'film')
    }
    return object
  })
  return uses
}

/** What is wrong with a use, if anything. It is never fatal, since a file fails alone. */
export function mediaTrouble(
  { name, kinds }: Omit<MediaUse, 'path'>,
  folder: MediaLookup,
): string | undefined {
  const found = folder.find(name)
  if (!found) return folder.whyMissing(name)
  const { kind, problem } = found
  if (kind && !kinds.includes(kind)) {
    const wanted = kinds.map((each) => KIND_WORDS[each]).join(' or ')
    return `${quoted(name)} is ${KIND_WORDS[kind]}, but this needs ${wanted}.`
  }
  return problem && `${quoted(name)} cannot be used. ${problem}`
}

export function missingMedia(name: string, all: Iterable<string>): string {
  const names: string[] = []
  for (const each of all) if (names.push(each) === MOST_COMPARED) break
  const stem = stemOf(name)
  // The file has been moved to another folder, or saved in another format.
  const twin = names.find((each) => stemOf(each) === stem)
  const hint = twin ? ` Did you mean ${JSON.stringify(twin)}?` : didYouMean(name.normalize(), names)
  return `${quoted(name)} is not in the media folder.${hint}`
}

const stemOf = (name: string): string =>
  mediaKey(name)
    .replace(/^.*\/|\.\w{1,5}\s*$/g, '')
    .trim()
