import { createReadStream } from 'node:fs'
import { SaxesParser, type SaxesTagPlain } from 'saxes'
import * as z from 'zod'
import { cutShort, damaged, readEnds, readPart, sizeOf } from '@/lib/city/read/files'
import type { BoundingBox } from '@/lib/geometry/box'
import { utf16Of } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import { eachOf, type OsmElements, type OsmFile, type OsmKind, type OsmLists } from './elements'

const LARGEST_SMALL_FILE = 1024 * 2 ** 20
/** A file this small is parsed once and kept, since parsing is what takes the time. */
const LARGEST_KEPT_FILE = 64 * 2 ** 20
const ENDS_BYTES = 4096

type Visitors = { [Kind in OsmKind]?: (element: OsmElements[Kind]) => void }

export const Bounds = z
  .object({
    minlon: z.coerce.number(),
    minlat: z.coerce.number(),
    maxlon: z.coerce.number(),
    maxlat: z.coerce.number(),
  })
  .transform((box): BoundingBox => ({
    minX: box.minlon,
    minZ: box.minlat,
    maxX: box.maxlon,
    maxZ: box.maxlat,
  }))

export async function openOsmXml(path: string, largestKept = LARGEST_KEPT_FILE): Promise<OsmFile> {
  const size = await sizeOf(path)
  const [head, tail] = await readEnds(path, ENDS_BYTES)
  if (!/<osm[\s>]/.test(head))
    throw new UserError(`${path} is not OpenStreetMap XML: it has no <osm>.`)
  if (!/<\/osm>|<osm[^>]*\/>/.test(tail)) throw cutShort(path)
  const failure = failureIn(tail)
  if (failure) throw new UserError(`${path} is only a part of the answer from Overpass: ${failure}`)

  const about = { path, bounds: boundsIn(head), isSmall: size <= LARGEST_SMALL_FILE }
  if (size > largestKept) return { ...about, each: (kind, visit) => parse(path, { [kind]: visit }) }

  const kept: OsmLists = { node: [], way: [], relation: [] }
  await parse(path, {
    node: (node) => kept.node.push(node),
    way: (way) => kept.way.push(way),
    relation: (relation) => kept.relation.push(relation),
  })
  return { ...about, each: eachOf(kept) }
}

/** When Overpass runs out of time or memory, it ends a well-formed answer with a remark. */
export function failureIn(tail: string): string | undefined {
  return /<remark>\s*(runtime error[^<]*?)\s*<\/remark>/.exec(tail)?.[1]?.replaceAll('&quot;', '"')
}

/** An editor's file has several bounds, one for each download, and then the data must decide. */
function boundsIn(head: string): BoundingBox | undefined {
  const [only, ...more] = head.match(/<bounds\s[^>]*>/g) ?? []
  if (!only || more.length > 0) return undefined
  const attributes = Array.from(only.matchAll(/(\w+)=["']([^"']*)/g), ([, key, value]) => [
    key,
    value,
  ])
  return Bounds.safeParse(Object.fromEntries(attributes)).data
}

async function parse(path: string, visitors: Visitors): Promise<void> {
  const parser = new SaxesParser()
  const element = new ElementBuilder(visitors)
  parser.on('opentag', (tag) => element.open(tag))
  parser.on('closetag', ({ name }) => element.close(name))

  async function feed(): Promise<void> {
    const decoder = new TextDecoder(utf16Of(await readPart(path, 0, 2)) ?? 'utf-8')
    let isStarted = false
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      const text = decoder.decode(chunk, { stream: true })
      parser.write(isStarted ? text : text.trimStart())
      isStarted = true
    }
    parser.close()
  }
  await feed().catch(damaged(path, 'XML'))
}

/** Gathers one node, way or relation from its XML tags. */
class ElementBuilder {
  private current?: OsmElements['node'] & OsmElements['way'] & OsmElements['relation']

  constructor(private readonly visitors: Visitors) {}

  open({ name, attributes }: SaxesTagPlain): void {
    const { current } = this
    if (isKind(name)) {
      // Editors keep what was deleted, with a mark.
      const isGone = attributes.action === 'delete' || attributes.visible === 'false'
      this.current =
        isGone || !this.visitors[name]
          ? undefined
          : {
              id: Number(attributes.id),
              longitude: Number(attributes.lon),
              latitude: Number(attributes.lat),
              nodes: [],
              ways: [],
            }
    } else if (current && name === 'tag') {
      ;(current.tags ??= {})[attributes.k ?? ''] = attributes.v ?? ''
    } else if (current && name === 'nd') {
      current.nodes.push(Number(attributes.ref))
    } else if (current && name === 'member' && attributes.type === 'way') {
      current.ways.push({ id: Number(attributes.ref), role: attributes.role ?? '' })
    }
  }

  close(name: string): void {
    if (!this.current || !isKind(name)) return
    this.visitors[name]?.(this.current)
    this.current = undefined
  }
}

function isKind(name: string): name is OsmKind {
  return name === 'node' || name === 'way' || name === 'relation'
}
