import { createReadStream } from 'node:fs'
import { SaxesParser } from 'saxes'
import type { Crs } from '@/lib/city/read/crs'
import { cutShort, damaged, readPart, sizeOf } from '@/lib/city/read/files'
import { counted, megabytes } from '@/lib/city/wording'
import type { Vertex } from '@/lib/geometry/space'
import { decodeText, utf16Of } from '@/lib/protocol/decode-text'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { CityObjects } from './city-objects'
import { CityGmlParser, type GmlFamily } from './citygml-parser'
import { cornersOfFaces, planOf } from './faces'
import { brokenLinks, facesOfShape, type FindShape, type GmlShape } from './gml-shapes'
import type { ModelContents, ModelOptions } from './model-contents'

const LARGEST_FILE = 8 * 2 ** 30
const DEEPEST_NESTING = 200
const HEAD_BYTES = 2 ** 16

/** Holds one top-level object at a time, so a district can be cut from a file of any size. */
export async function readCityGml(path: string, options: ModelOptions): Promise<ModelContents> {
  const size = await sizeOf(path)
  if (size === 0) throw new UserError(`${path} is empty.`)
  if (size > LARGEST_FILE) {
    throw new UserError(
      `${path} is ${megabytes(size)}, and the limit for CityGML is ${megabytes(LARGEST_FILE)}. ` +
        'Download the map sheets of your district instead.',
    )
  }
  const objects = new CityObjects(path, options)
  /** Templates, and the shapes that one object borrows from another. */
  const shared = new Map<string, GmlShape>()
  const waiting: GmlFamily[] = []
  const wanted = new Set<string>()

  const finderFor =
    ({ shapes }: GmlFamily): FindShape =>
    (id) =>
      shapes.get(id) ?? shared.get(id)
  const linksOutOf = (family: GmlFamily): string[] =>
    family.objects.flatMap(({ levels }) =>
      [...levels.values()].flatMap((shape) => brokenLinks(shape, finderFor(family))),
    )
  function systemOf(srsName: string | undefined, corners: Vertex[]): Crs {
    // A model that is not on the Earth is placed by its middle.
    const extent = !srsName && parser.envelope.length > 0 ? parser.envelope : corners
    const system = srsName && plainSystemName(srsName, corners[0])
    // By OGC's rules, only the long spellings promise EPSG's own order of the axes.
    const order = srsName && /def\W+crs.*EPSG/i.test(srsName) ? 'official' : undefined
    return objects.systemOf(system, () => planOf(extent), order)
  }
  function add(family: GmlFamily, corner: Vertex): void {
    const crs = systemOf(family.srsName, [corner])
    const find = finderFor(family)
    const typed = family.objects.map(({ levels, ...object }) => {
      const whole = [...levels].filter(([, shape]) => brokenLinks(shape, find).length === 0)
      const details = (whole.length > 0 ? whole : [...levels])
        .map(([lod, shape]) => ({ lod, faces: facesOfShape(shape, find, crs) }))
        .toSorted((a, b) => b.lod - a.lod)
        .map(({ lod, faces }) => ({ lod: Math.max(0, lod), faces }))
      return { ...object, details }
    })
    objects.add(typed, crs)
  }

  let firstCorner: Vertex | undefined
  const parser: CityGmlParser = new CityGmlParser({
    relief: (faces, srsName) => objects.addRelief(faces, systemOf(srsName, cornersOfFaces(faces))),
    family(family) {
      const {
        corner,
        srsName,
        objects: [head, ...parts],
      } = family
      if (head?.type.includes('Relief')) {
        const unread = [head, ...parts].filter(
          ({ type }) => !/^(ReliefFeature|TINRelief)$/.test(type),
        )
        return unread.forEach(({ type }) => objects.skip(type))
      }
      firstCorner ??= corner
      for (const [id, shape] of family.shapes) if (shape.isTemplate) shared.set(id, shape)
      const links = linksOutOf(family)
      if (links.length === 0) {
        return corner ? add(family, corner) : objects.skip(`shapeless ${head?.type}`)
      }
      if (corner && !objects.district.holds(planOf([corner]), systemOf(srsName, [corner]))) return
      waiting.push(family)
      for (const id of links) wanted.add(id)
    },
  })
  await parse(path, parser)

  // A link may point far back or far ahead, and keeping every shape would take too much memory.
  if (wanted.size > 0) {
    const lend = ({ shapes }: GmlFamily): void => {
      if (![...shapes.keys()].some((id) => wanted.has(id))) return
      for (const [id, shape] of shapes) shared.set(id, shape)
    }
    await parse(path, new CityGmlParser({ family: lend, relief: () => {} }))
  }
  for (const family of waiting) {
    const corner = family.corner ?? firstCorner
    if (corner) add(family, corner)
  }
  const incomplete = waiting.filter((family) => linksOutOf(family).length > 0).length
  if (incomplete > 0) {
    options.report.warnings.push(
      `${path} has ${counted(incomplete, 'object')} with links to shapes that are not in it. ` +
        'Each is drawn from what is there.',
    )
  }
  return objects.finish()
}

async function parse(path: string, listener: CityGmlParser): Promise<void> {
  const xml = new SaxesParser()
  let depth = 0
  xml.on('opentag', (tag) => {
    if (++depth > DEEPEST_NESTING)
      throw new Error(`elements are nested over ${DEEPEST_NESTING} deep`)
    listener.open(tag)
  })
  xml.on('closetag', () => (depth--, listener.close()))
  xml.on('text', (text) => listener.addText(text))
  xml.on('cdata', (text) => listener.addText(text))

  async function feed(): Promise<void> {
    const decoder = new TextDecoder(encodingOf(await readPart(path, 0, HEAD_BYTES)))
    let isStarted = false
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      const text = decoder.decode(chunk, { stream: true })
      xml.write(isStarted ? text : text.trimStart())
      isStarted = true
    }
    if (depth > 0) throw cutShort(path)
    xml.close()
  }
  await feed().catch((error: unknown) => {
    const isOwn = error instanceof Error && error.constructor === Error && !('code' in error)
    const cause = errorMessage(error).replace(/^\d+:\d+: |\.$/g, '')
    const located = new Error(`${cause}, at line ${xml.line}. Download or export it again.`)
    return damaged(path, 'CityGML')(isOwn ? located : error)
  })
}

/** An editor that saves a file in another encoding leaves its declaration as it was. */
function encodingOf(head: Buffer): string {
  const utf16 = utf16Of(head)
  if (utf16) return utf16
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(head.toString('latin1'))?.[1]
  const asUtf8 = head.toString()
  const isSurelyUtf8 = /[\u0080-\ufefe]/.test(asUtf8) && !asUtf8.slice(0, -3).includes('\ufffd')
  if (declared && !/^utf/i.test(declared) && !isSurelyUtf8) {
    try {
      return new TextDecoder(declared).encoding
    } catch {
      // Only names would be misread.
    }
  }
  const isCodePage = !isSurelyUtf8 && decodeText(head) !== asUtf8.replace(/^\ufeff/, '')
  return isCodePage ? 'windows-1252' : 'utf-8'
}

/** Gives the EPSG code for the names of systems that only CityGML has. */
function plainSystemName(srsName: string, [x, y]: Vertex = [0, 0, 0]): string {
  const utm = Number(/ETRS89_UTM(\d\d)/i.exec(srsName)?.[1])
  // The older German files write the zone before the easting.
  if (utm) return `EPSG:${(Math.max(x, y) > 1e7 && ZONE_FIRST[utm]) || 25_800 + utm}`
  const strip = Number(/DHDN_3GK([2-5])/i.exec(srsName)?.[1])
  if (strip) return `EPSG:${31_464 + strip}`
  if (/Soldner/i.test(srsName)) return 'EPSG:3068'
  if (/^(CH1903|LV03|LV95)/i.test(srsName)) return x > 1e6 ? 'EPSG:2056' : 'EPSG:21781'
  const horizontal =
    /^urn:ogc:def:crs,crs:EPSG:[\d.]*:(\d+)|crs-compound\?1=.*?\/(\d{4,6})\b/i.exec(srsName)
  return horizontal ? `EPSG:${horizontal[1] ?? horizontal[2]}` : srsName
}

const ZONE_FIRST: Record<number, number> = { 31: 5649, 32: 4647, 33: 5650 }
