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

/** An extract that is read again for each question, so that its size does not matter. */
export interface OsmFile {
  path: string
  /** The area that it says it covers. */
  bounds?: BoundingBox
  /** Whether all of it would fit in memory. */
  isSmall: boolean
  each<Kind extends OsmKind>(kind: Kind, visit: (element: OsmElements[Kind]) => void): Promise<void>
}
