// Numbers that name something rather than measure it: ids, and the codes of classes.
import type { FloatTile } from '@/lib/city/read/rasters/raster-file'
import { plainName } from '@/lib/city/wording'
import { pairs } from '@/lib/geometry/lists'

/** No scheme of land cover has more classes in one city. */
export const MOST_CODES = 64

const words = (list: string): RegExp => new RegExp(`(^| )(${list})( ?\\d+)?$`)
const ID_NAME = words(
  '[fgou]?ids?|[gu]uid|(object|global|feature|geo|osm|row)id|identifi\\w+|index|idx|key|pk|row|seq|serial|ref|' +
    'nr|no|num|number|\\w*nummer|numero|unnamed|field|zip|zip ?code|post(al)? ?code|plz|phone|fips|uprn|toid|egid',
)
const PLACE_NAME = words('x|y|lat|lon|lng|latitude|longitude|easting|northing')
/** What GIS programs and KML add to every feature. */
const BOOKKEEPING =
  /^(id|shape|st|stroke|fill|icon|label|style) |^(tessellate|extrude|visibility|draw order)$/
const COVER_NAME =
  /(^| )(land ?(cover|use)|lulc|lc|clc|corine|nlcd|world ?cover|nmd|marktacke|bodenbedeckung|code \d\d(\d\d)?)(\d*)( |$)/
const CLASS_NAME = words(
  '\\w*code|\\w*kod|class(es|ification)?|\\w*klasse?|cat(egory)?|kategori|type?|kind|zon(e|ing)',
)
const AMOUNT_NAME = /(^| )(area|share|percent\w*|pct|fraction|density|count|ha|m2|km2)( |$)/

export function namesLandCover(name: string): boolean {
  return COVER_NAME.test(plainName(name)) && !AMOUNT_NAME.test(plainName(name))
}

/** Whether a column's whole numbers stand for classes. */
export function namesClasses(name: string): boolean {
  return namesLandCover(name) || CLASS_NAME.test(plainName(name).replace(/ id$/, ''))
}

/** Whether a column's name says that it only identifies, places or styles its rows. */
export function namesNoMeasure(name: string, numbers: number[] | undefined): boolean {
  const plain = plainName(name)
  if ([ID_NAME, PLACE_NAME, BOOKKEEPING].some((pattern) => pattern.test(plain))) return true
  // "bldgid" is one, but "liquid" is not.
  return /(id|nr|code|kod)$/.test(plain) && numbers !== undefined && areDistinctAndWhole(numbers)
}

/** Whether numbers count the rows up, or are all different and as long as a register's are. */
export function lookLikeIds(numbers: number[]): boolean {
  if (numbers.length < 3 || !areDistinctAndWhole(numbers)) return false
  const rises = pairs(numbers).map(([before, after]) => after - before)
  const countsUp =
    rises.every((rise) => rise > 0) && (rises.length >= 8 || rises.every((rise) => rise === 1))
  const lengths = new Set(numbers.map((number) => String(number).length))
  return countsUp || (lengths.size === 1 && String(numbers[0]).length >= 6)
}

function areDistinctAndWhole(numbers: number[]): boolean {
  return numbers.every(Number.isInteger) && new Set(numbers).size === numbers.length
}

/**
 * Whether a raster's few whole values are codes. Those lie in patches, and either are unevenly spaced
 * or border on any other. A measurement passes through the values between.
 */
export function lookLikeCodes({ data, width }: FloatTile, values: Set<number>): boolean {
  const sorted = [...values].filter(Boolean).sort((a, b) => a - b)
  const ranks = new Map(sorted.map((value, rank) => [value, rank]))
  const counts = { same: 0, next: 0, other: 0 }
  for (let pixel = 0; pixel < data.length; pixel += 1 + Math.floor(data.length / 500_000)) {
    const own = ranks.get(data[pixel] ?? NaN)
    for (const beside of [(pixel + 1) % width === 0 ? NaN : data[pixel + 1], data[pixel + width]]) {
      const leap = Math.abs((own ?? NaN) - (ranks.get(beside ?? NaN) ?? NaN))
      if (!Number.isNaN(leap)) counts[leap === 0 ? 'same' : leap === 1 ? 'next' : 'other']++
    }
  }
  const gaps = pairs(sorted).map(([low, high]) => high - low)
  const isUneven = new Set(gaps).size > 1 && gaps.filter((gap) => gap > 1).length >= gaps.length / 3
  return counts.same > counts.next + counts.other && (isUneven || counts.other > counts.next)
}
