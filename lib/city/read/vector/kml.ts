import { SaxesParser } from 'saxes'
import { cutShort, damaged, readText } from '@/lib/city/read/files'
import { readZipped } from '@/lib/city/read/zip-file'
import type { CityFeature } from '@/lib/city/source'
import { counted, megabytes } from '@/lib/city/wording'
import { addTo } from '@/lib/geometry/lists'
import { decodeText } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import { featuresOf, type KmlElement } from './kml-placemark'
import { FeatureBudget, InvalidFeatures, type LayerRequest, type RawLayer } from './layer'

/** With more folders than this, they stand for single things or for tiles, and not for layers. */
const MOST_LAYERS = 30
const DEEPEST_NESTING = 100
const LONGEST_PLACEMARK = 8 * 2 ** 20
const NOT_READ = new Map([
  ['NetworkLink', ['link', 'Give the files that are linked to.']],
  ['Model', ['COLLADA model', 'Export models as glTF.']],
  ['GroundOverlay', ['picture', 'Save pictures as GeoTIFF.']],
])

export async function readKml(path: string, request: LayerRequest): Promise<RawLayer[]> {
  const reader = new KmlReader(path)
  reader.add(await readText(path))
  return reader.finish(request)
}

export async function readKmz(path: string, request: LayerRequest): Promise<RawLayer[]> {
  const documents = await readZipped(path, /\.kml$/i)
  if (documents.length === 0) throw new UserError(`${path} has no KML in it.`)
  const reader = new KmlReader(path, documents.length > 1)
  for (const bytes of documents) reader.add(decodeText(bytes))
  return reader.finish(request)
}

/** Holds one placemark's XML at a time, since a whole document's takes thirty times its size. */
class KmlReader {
  private readonly folders = new Map<string, CityFeature[]>()
  private readonly skipped = new Map<string, number>()
  private readonly budget: FeatureBudget
  private readonly invalid: InvalidFeatures

  constructor(
    private readonly path: string,
    /** The links lead to documents that are read anyway. */
    private readonly hasLinked = false,
  ) {
    this.budget = new FeatureBudget(path)
    this.invalid = new InvalidFeatures(path)
  }

  add(text: string): void {
    const { path } = this
    if (!/<(\w+:)?(kml|Document|Folder|Placemark)[\s>]/.test(text))
      throw new UserError(`${path} is not KML.`)
    try {
      this.parse(text)
    } catch (error) {
      damaged(path, 'KML')(error)
    }
  }

  finish({ pick, report }: LayerRequest): RawLayer[] {
    const { path, folders } = this
    this.invalid.tell(report)
    const notes = [...this.skipped].map(([name, count]) => {
      const [noun = name, remedy] = NOT_READ.get(name) ?? []
      return `Skipped ${counted(count, noun)} in ${path}. ${remedy}`
    })
    if (folders.size === 0)
      throw new UserError([`${path} has no placemarks with shapes in it.`, ...notes].join(' '))
    report.warnings.push(...notes)
    if (folders.size > MOST_LAYERS) return [{ features: [...folders.values()].flat() }]
    return pick(Array.from(folders, ([name, features]) => ({ name, features })))
  }

  private parse(text: string): void {
    const parser = new SaxesParser()
    const open: KmlElement[] = []
    /** Where the placemark that is open began. */
    let placemarkAt: number | undefined

    const checkSize = (): void => {
      if (!placemarkAt || parser.position - placemarkAt <= LONGEST_PLACEMARK) return
      throw new UserError(
        `${this.path} has a placemark of over ${megabytes(LONGEST_PLACEMARK)}. Split it or simplify it.`,
      )
    }

    parser.on('opentag', ({ name: prefixed, attributes }) => {
      const name = prefixed.slice(prefixed.indexOf(':') + 1)
      const element = { name, attributes, text: '', children: [] }
      if (placemarkAt) open.at(-1)?.children.push(element)
      else if (name === 'Placemark') placemarkAt = parser.position
      if (open.push(element) > DEEPEST_NESTING) throw new Error('it is nested too deeply')
      checkSize()
      if (NOT_READ.has(name) && !(this.hasLinked && name === 'NetworkLink')) {
        this.skipped.set(name, (this.skipped.get(name) ?? 0) + 1)
      }
    })
    const onText = (piece: string): void => {
      const element = open.at(-1)
      checkSize()
      if (element && (placemarkAt || element.name === 'name')) element.text += piece
    }
    parser.on('text', onText)
    parser.on('cdata', onText)
    parser.on('closetag', () => {
      const [element, parent] = [open.pop(), open.at(-1)]
      // Outside a placemark, an element's text is its name.
      if (!placemarkAt && parent && element?.name === 'name') parent.text = element.text.trim()
      if (element?.name !== 'Placemark') return
      placemarkAt = undefined
      this.keep(element, open.findLast((each) => each.text)?.text ?? 'unnamed')
    })
    parser.on('error', (error) => {
      if (error.message.includes('unclosed tag') && parser.position >= text.trim().length)
        throw cutShort(this.path)
      // Descriptions are often HTML, with entities that XML lacks.
      if (!error.message.includes('undefined entity')) throw error
    })
    parser.write(text.trim()).close()
  }

  private keep(placemark: KmlElement, folder: string): void {
    for (const feature of this.invalid.attempt(() => featuresOf(placemark)) ?? []) {
      if (feature.geometry && this.budget.admits(feature)) addTo(this.folders, folder, feature)
    }
  }
}
