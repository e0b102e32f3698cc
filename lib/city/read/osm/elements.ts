import type { BoundingBox } from '@/lib/geometry/box'

export type OsmTags = Record<string, string>

export interface OsmNode {
  id: number
  longitude: number
  latitude: number
  tags?: OsmTags
}

export interface OsmWay {
  id: number
  nodes: number[]
  tags?: OsmTags
}

export interface OsmRelation {
  id: number
  /** Only the members that are ways. */
  ways: { id: number; role: string }[]
  tags?: OsmTags
}

export interface OsmElements {
  node: OsmNode
  way: OsmWay
  relation: OsmRelation
}
export type OsmKind = keyof OsmElements

export type OsmLists = { [Kind in OsmKind]: OsmElements[Kind][] }

/** For an extract that is held in memory. */
export function eachOf(lists: OsmLists): OsmFile['each'] {
  return (kind, visit) => Promise.resolve(lists[kind].forEach(visit))
}

/** An extract that is read again for each question, so that its size does not matter. */
export interface OsmFile {
  path: string
  /** The area that it says it covers. */
  bounds?: BoundingBox
  /** Whether all of it would fit in memory. */
  isSmall: boolean
  each<Kind extends OsmKind>(kind: Kind, visit: (element: OsmElements[Kind]) => void): Promise<void>
}
