import { positionsIn } from '@/lib/city/model/shapes'
import type { AxisClues } from '@/lib/city/read/locate'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted, megabytes } from '@/lib/city/wording'
import { boxAround, boxesMeet, type BoundingBox } from '@/lib/geometry/box'
import { UserError } from '@/lib/protocol/problem'

/** More of any of these would run out of memory, and take half a minute to find that out. */
const MOST_FEATURES = 500_000
export const MOST_CORNERS = 5_000_000
const MOST_ATTRIBUTE_BYTES = 400 * 2 ** 20
/** What a value takes in memory, besides its text. */
const VALUE_BYTES = 32

/** Features with the coordinates and the properties that their file has. */
export interface RawLayer {
  /** Left out where the file's own name says what it holds. */
  name?: string
  features: CityFeature[]
  /** The coordinate system, as the file names it. */
  crs?: string
  order?: AxisClues['order']
  credit?: string
}

/** What is asked of a reader. */
export interface LayerRequest {
  /** Which of a file's layers to read. */
  pick: <Layer extends { name: string }>(layers: Layer[]) => Layer[]
  /** The district to cut a large layer to, in that layer's own coordinates. */
  boxFor: (layer: { crs?: string; count: number }) => BoundingBox | undefined
  report: Report
}

const EXPORT_LESS = 'Export only the district that you want to show.'
const CHOOSE_DISTRICT = 'Choose a smaller district with --bbox, or with --centre and --width.'

/** Counts the features in JSON by a word that each has, since parsing too many would use up the memory. */
export function refuseCrowded(
  text: string,
  word: string,
  path: string,
  most = MOST_FEATURES,
): void {
  let count = 0
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) count++
  if (count > most)
    throw new UserError(`${path} has over ${counted(most, 'feature')}. ${EXPORT_LESS}`)
}

/** Counts what is kept of one file, and refuses the file as soon as that is too much. */
export class FeatureBudget {
  private features = 0
  private corners = 0
  private bytes = 0

  /** `canCut` is for a format whose reader takes a district. */
  constructor(
    private readonly path: string,
    private readonly canCut = false,
  ) {}

  /** Counts a feature, unless it lies outside `box`. */
  admits({ geometry, properties }: CityFeature, box?: BoundingBox): boolean {
    const corners = positionsIn(geometry)
    if (box && !boxesMeet(box, boxAround(corners))) return false
    for (const value of Object.values(properties ?? {})) {
      this.bytes += VALUE_BYTES + (typeof value === 'string' ? value.length : 0)
    }
    if (++this.features > MOST_FEATURES) this.refuse(counted(MOST_FEATURES, 'feature'))
    if (this.bytes > MOST_ATTRIBUTE_BYTES)
      this.refuse(`${megabytes(MOST_ATTRIBUTE_BYTES)} of attributes`)
    this.addCorners(corners.length)
    return true
  }

  addCorners(count: number): void {
    if ((this.corners += count) > MOST_CORNERS) this.refuse(counted(MOST_CORNERS, 'corner'))
  }

  private refuse(limit: string): never {
    const [remedy, needs] = this.canCut ? [CHOOSE_DISTRICT, 'bbox'] : [EXPORT_LESS]
    throw new UserError(`${this.path} has over ${limit}. ${remedy}`, { needs })
  }
}

/** Reads features one by one, so that a bad one costs only itself. */
export class InvalidFeatures {
  private seen = 0
  private invalid = 0
  private cause = ''

  constructor(private readonly path: string) {}

  /** Whatever `read` throws, unless it is meant for the user, marks the feature as invalid. */
  attempt<Result>(read: () => Result): Result | undefined {
    this.seen++
    try {
      return read()
    } catch (error) {
      if (error instanceof UserError || !(error instanceof Error)) throw error
      this.invalid++
      this.cause ||= `feature ${this.seen}, ${error.message}`
    }
  }

  tell({ warnings }: Report): void {
    const { path, invalid, cause } = this
    if (invalid === 0) return
    if (invalid === this.seen) throw new UserError(`${path} has no valid features (${cause}).`)
    warnings.push(`Skipped ${counted(invalid, 'invalid feature')} in ${path} (${cause}).`)
  }
}

/** A map service answers with only so many features at a time. */
export function partialAnswer(path: string): string {
  return `${path} has only a part of its layer, because the server limits each answer. Download the rest too, or the layer as a file.`
}

/** A sound file that holds something else than shapes. In a folder, it is skipped. */
export class NoShapes extends UserError {}
