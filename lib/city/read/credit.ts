import { readdir } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import type { CityFeature } from '@/lib/city/source'
import { readText } from './files'

export const OSM_CREDIT = '© OpenStreetMap contributors'
const NOTE_NAME = /^(source|readme|licen[cs]e)(\.(txt|md))?$/i
const ATTRIBUTION_LINE = /(?:^[ \t#*>-]*|\. +)attribution[^:\r\n]*:[ \t*]*(\S.*)/im
const OSM_ID = /^((node|way|relation)\/|[nwra])\d+$/

interface Clues {
  /** What the files say of themselves. */
  declared: string[]
  paths: string[]
  features: readonly CityFeature[]
  /** Some of the files are OpenStreetMap's own, whose licence asks for its credit. */
  hasOsm: boolean
}

export async function findCredit(clues: Clues): Promise<string | undefined> {
  const { declared, paths, features, hasOsm } = clues
  const notes = await Promise.all(paths.map(readNotes))
  const stated =
    [notes.flatMap(({ own }) => own), declared, notes.flatMap(({ general }) => general)].find(
      (each) => each.length > 0,
    ) ?? []
  const isOsm = hasOsm || (stated.length === 0 && features.some(hasOsmId))
  const credits = new Set([...stated.map(shorten), ...(isOsm ? [OSM_CREDIT] : [])])
  return [...credits].join(' · ') || undefined
}

/** A note that cannot be read is no reason to refuse the data beside it. */
async function readNotes(path: string): Promise<{ own: string[]; general: string[] }> {
  const folder = dirname(path)
  const names = await readdir(folder).catch(() => [])
  const notes = names.filter((name) => NOTE_NAME.test(name)).sort()
  const texts = await Promise.all(notes.map((name) => readText(join(folder, name)).catch(() => '')))
  const creditIn = (text: string): string[] => ATTRIBUTION_LINE.exec(text)?.slice(1) ?? []
  // A note about several files has a paragraph for each.
  const paragraphs = texts.flatMap((text) => text.split(/\n\s*\n/))
  const own = paragraphs.filter((paragraph) => paragraph.includes(basename(path)))
  return { own: own.flatMap(creditIn), general: texts.flatMap(creditIn) }
}

/** Nobody can follow a link on a dome, and Overpass states its credit in two long sentences. */
function shorten(credit: string): string {
  if (credit.startsWith('The data included in this document is from www.openstreetmap.org')) {
    return OSM_CREDIT
  }
  return credit.replace(/\s*\(https?:[^)]*\)/g, '').trim()
}

export function hasOsmId({ id, properties }: CityFeature): boolean {
  const ids = [id, properties?.id, properties?.['@id']]
  const hasIdColumn = Boolean(properties?.osm_id ?? properties?.osm_way_id)
  return hasIdColumn || ids.some((value) => typeof value === 'string' && OSM_ID.test(value))
}
