import { fieldsLike, type Properties } from './fields'

/** Overture's fields, and OpenStreetMap's keys for them. */
const KEYS = {
  roof_shape: 'roof:shape',
  roof_height: 'roof:height',
  roof_direction: 'roof:direction',
  roof_orientation: 'roof:orientation',
  min_floor: 'building:min_level',
}
/** A shapefile cuts the name to ten letters. */
const UNDERGROUND_NAMES = [/^(is)?(undergr(ound)?|unterirdisch|ondergronds|underjord(isk)?)$/]

export function isOverture(properties: Properties): boolean {
  return ['is_underground', 'has_parts', 'sources'].some((key) => key in properties)
}

/** Gives OpenStreetMap's tags for what Overture says of a building, or of a part of one. */
export function tagOverture(properties: Properties): void {
  for (const [field, key] of Object.entries(KEYS)) {
    if (!(field in properties)) continue
    properties[key] ??= properties[field]
    // Its roof height is the roof's own, and must not be taken for the building's.
    delete properties[field]
  }
  if (properties.building !== 'yes') return
  if (properties.building_id)
    Object.assign(properties, { building: undefined, 'building:part': 'yes' })
  else if (typeof properties.class === 'string') properties.building = properties.class
}

/** Tags the buildings that a field says are underground, and counts them. */
export function tagUnderground(buildings: Properties[]): number {
  const fields = fieldsLike(UNDERGROUND_NAMES, [...new Set(buildings.flatMap(Object.keys))])
  const buried = buildings.filter((each) =>
    fields.some((field) => /^(true|t|yes|y|ja|1)$/i.test(String(each[field]))),
  )
  for (const each of buried) each.location = 'underground'
  return buried.length
}
