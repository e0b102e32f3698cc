import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import type { CityFeature } from '@/lib/city/source'
import { readText } from './text-file'

const OSM_CREDIT = '© OpenStreetMap contributors'
const NOTE_NAME = /^(source|readme|licen[cs]e)(\.(txt|md))?$/i
const ATTRIBUTION_LINE = /^[ \t#*>-]*attribution[^:\r\n]*:[ \t*]*(\S.*)/im
const OSM_ID = /^((node|way|relation)\/|[nwra])\d+$/

interface Clues {
  /** What the files say of themselves. */
  declared: string[]
  folders: string[]
  features: readonly CityFeature[]
}

export async function findCredit({
  declared,
  folders,
  features,
}: Clues): Promise<string | undefined> {
  const stated = declared.length > 0 ? declared : (await Promise.all(folders.map(readNotes))).flat()
  if (stated.length > 0) return [...new Set(stated.map(shorten))].join(' · ')
  return features.some(hasOsmId) ? OSM_CREDIT : undefined
}

/** A note that cannot be read is no reason to refuse the data beside it. */
async function readNotes(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => [])
  const notes = names.filter((name) => NOTE_NAME.test(name)).sort()
  const texts = await Promise.all(notes.map((name) => readText(join(folder, name)).catch(() => '')))
  return texts.flatMap((text) => ATTRIBUTION_LINE.exec(text)?.[1] ?? [])
}

/** Nobody can follow a link on a dome, and Overpass states its credit in two long sentences. */
function shorten(credit: string): string {
  if (credit.startsWith('The data included in this document is from www.openstreetmap.org')) {
    return OSM_CREDIT
  }
  return credit.replace(/\s*\(https?:[^)]*\)/g, '').trim()
}

function hasOsmId({ id, properties }: CityFeature): boolean {
  const ids = [id, properties?.id, properties?.['@id']]
  const hasIdColumn = Boolean(properties?.osm_id ?? properties?.osm_way_id)
  return hasIdColumn || ids.some((value) => typeof value === 'string' && OSM_ID.test(value))
}
