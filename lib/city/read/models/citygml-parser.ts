// Turns the stream of a CityGML file's tags into one top-level object at a time. Elements are known
// by their names without prefixes, which are nearly the same in all three versions.
import type { SaxesTagPlain } from 'saxes'
import type { Vertex } from '@/lib/geometry/space'
import type { Attributes } from './attributes'
import type { Face } from './faces'
import { cornersFrom, numbersFrom, withoutClosingCorner, type GmlShape } from './gml-shapes'

export interface GmlObject {
  id?: string
  type: string
  attributes: Attributes
  /** By level of detail. The outline of the roof is -1, so that a footprint goes before it. */
  levels: Map<number, GmlShape>
  groundLevel?: number
}

/** A top-level object, followed by its parts. */
export interface GmlFamily {
  objects: GmlObject[]
  /** Whatever in it has an id, and so can be linked to. */
  shapes: Map<string, GmlShape>
  srsName?: string
  /** One corner in the file's system, or none if it has only links. */
  corner?: Vertex
}

interface GmlListener {
  family: (family: GmlFamily) => void
  /** A relief can be most of a file, so it comes a piece at a time. */
  relief: (faces: Face[], srsName: string | undefined) => void
}

/** What holds inside an element. */
interface GmlScope {
  name: string
  srsName?: string
  dimension?: number
  family?: GmlFamily
  object?: GmlObject
  shape?: GmlShape
  /** What the coordinates in here are for. */
  role?: 'body' | 'template' | 'anchor' | 'terrain' | 'relief'
  face?: Face
  corners?: Vertex[]
  /** Of a generic attribute. */
  label?: string
  onClose?: (text: string) => void
}

const words = (text: string): Set<string> => new Set(text.split(' '))

const MEMBERS = words('cityObjectMember featureMember featureMembers member groupMember Role')
const COLLECTIONS = words('CityModel CityObjectGroup FeatureCollection Role')
const PARTS = words(
  'BuildingPart BuildingInstallation BuildingConstructiveElement BridgePart ' +
    'RasterRelief MassPointRelief BreaklineRelief',
)
/** Textures, addresses, and what cannot be seen from outside. */
const UNSEEN = words(
  'appearance appearanceMember Appearance address Room BuildingRoom BuildingUnit Storey ' +
    'IntBuildingInstallation BuildingFurniture InteriorWallSurface CeilingSurface FloorSurface ' +
    'WaterGroundSurface WaterClosureSurface',
)
const FACES = words('Polygon Triangle PolygonPatch Rectangle')
const COORDINATES = words('posList pos coordinates')
const ATTRIBUTES = words('name class function usage measuredHeight storeysAboveGround height')
const LEVEL = /^lod(\d)(\w+)$/
const RELIEF_PIECE = 5000

export class CityGmlParser {
  /** The box that the file declares around itself. */
  envelope: Vertex[] = []
  private readonly scopes: GmlScope[] = []
  private scope: GmlScope = { name: '' }
  /** How deep inside an element that is passed over. */
  private unseenDepth = 0
  private text = ''
  private relief: Face[] = []
  /** Many files name their system once, on an envelope or on their first shape. */
  private lastSrsName?: string

  constructor(private readonly listener: GmlListener) {}

  open({ name: qualified, attributes: given }: SaxesTagPlain): void {
    const name = localName(qualified)
    if (this.unseenDepth > 0 || UNSEEN.has(name)) return void this.unseenDepth++
    const attributes: Record<string, string | undefined> = {}
    for (const key in given) attributes[localName(key)] = given[key]

    const parent = this.scope
    const scope: GmlScope = { ...parent, name, onClose: undefined }
    this.scopes.push(parent)
    this.scope = scope
    this.text = ''
    if (attributes.srsDimension) scope.dimension = Number(attributes.srsDimension)
    if (attributes.srsName && scope.role !== 'template') {
      scope.srsName = attributes.srsName
      if (!scope.family || !this.lastSrsName) this.lastSrsName = attributes.srsName
      if (scope.family) scope.family.srsName ??= attributes.srsName
    }

    if (scope.role) this.openGeometry(scope, parent, attributes)
    else if (MEMBERS.has(parent.name) && !COLLECTIONS.has(name) && /^[A-Z]/.test(name)) {
      this.openFamily(scope, attributes.id)
    } else if (PARTS.has(name)) this.openObject(scope, attributes.id)
    else if (scope.object) this.openProperty(scope, scope.object, parent, attributes)
    else if (name === 'lowerCorner' || name === 'upperCorner') {
      scope.onClose = (text) => {
        const [x = NaN, y = NaN] = text.trim().split(/\s+/).map(Number)
        if (Number.isFinite(x + y) && this.envelope.length < 2) this.envelope.push([x, y, 0])
      }
    }
  }

  addText(text: string): void {
    if (this.scope.onClose && this.unseenDepth === 0) this.text += text
  }

  close(): void {
    if (this.unseenDepth > 0) return void this.unseenDepth--
    this.scope.onClose?.(this.text)
    this.text = ''
    this.scope = this.scopes.pop() ?? this.scope
  }

  private openFamily(scope: GmlScope, id: string | undefined): void {
    const family: GmlFamily = (scope.family = { objects: [], shapes: new Map() })
    this.openObject(scope, id)
    scope.onClose = () => {
      family.srsName ??= scope.srsName ?? this.lastSrsName
      this.listener.family(family)
    }
  }

  private openObject(scope: GmlScope, id: string | undefined): void {
    scope.object = { id: id && detached(id), type: scope.name, attributes: {}, levels: new Map() }
    scope.family?.objects.push(scope.object)
  }

  private openProperty(
    scope: GmlScope,
    object: GmlObject,
    parent: GmlScope,
    { href, name: label, uom }: Record<string, string | undefined>,
  ): void {
    const { name } = scope
    const keepAs = (key: string): void => {
      scope.onClose = (text) => {
        const value = detached(text.trim())
        if (value)
          object.attributes[key] ??= /\b(ft|foot|feet)/i.test(uom ?? '') ? `${value} ft` : value
      }
    }
    const [, lod, kind] = LEVEL.exec(name) ?? []
    if (kind?.startsWith('TerrainIntersection')) scope.role = 'terrain'
    else if (kind) {
      const level = kind === 'RoofEdge' ? -1 : Number(lod)
      scope.role = 'body'
      scope.shape = object.levels.get(level) ?? { items: [] }
      object.levels.set(level, scope.shape)
      if (href) scope.shape.items.push(idOf(href))
    } else if (name === 'tin') {
      scope.role = 'relief'
      scope.onClose = () => this.handOverRelief(scope)
    } else if (parent.name === object.type && ATTRIBUTES.has(name)) keepAs(name)
    else if (name.endsWith('Attribute')) scope.label = label
    // Version 3 gives a generic attribute's name in an element, and a height as an object.
    else if (name === 'name' && parent.name.endsWith('Attribute')) {
      scope.onClose = (text) => (parent.label = text.trim())
    } else if (name === 'value' && parent.name === 'Height') keepAs('measuredHeight')
    else if (name === 'value' && parent.label) keepAs(detached(parent.label))
  }

  private openGeometry(
    scope: GmlScope,
    parent: GmlScope,
    attributes: Record<string, string | undefined>,
  ): void {
    const { name, family } = scope
    const { id, href, orientation } = attributes
    if (name === 'referencePoint') scope.role = 'anchor'
    if (/^relative(GML)?Geometry$/.test(name)) scope.role = 'template'
    const isOwnShape = id ?? (orientation === '-' || name === 'ImplicitGeometry')
    if (isOwnShape && scope.shape && !scope.face && scope.role !== 'anchor') {
      scope.shape = { items: [], isReversed: orientation === '-' }
      parent.shape?.items.push(scope.shape)
      if (id) family?.shapes.set(id, scope.shape)
      scope.shape.isTemplate = scope.role === 'template'
    }
    const { shape } = scope
    if (href && !scope.face && scope.role !== 'anchor') shape?.items.push(idOf(href))

    if (FACES.has(name)) {
      const face: Face = (scope.face = [])
      scope.onClose = () => face.length > 0 && this.addFace(scope, face)
    } else if (scope.face && (name === 'LinearRing' || name === 'Ring')) {
      const corners: Vertex[] = (scope.corners = [])
      const isHole = parent.name === 'interior' || parent.name === 'innerBoundaryIs'
      scope.onClose = () => {
        const ring = withoutClosingCorner(corners)
        if (ring.length >= 3 && isHole === (scope.face?.length !== 0)) scope.face?.push(ring)
      }
    } else if (COORDINATES.has(name)) {
      scope.onClose = (text) =>
        this.addCorners(scope, cornersFrom(name, text, scope.dimension, attributes))
    } else if (name === 'transformationMatrix' && shape) {
      scope.onClose = (text) => (shape.matrix = numbersFrom(text))
    }
  }

  private addCorners({ role, corners, shape, object, family }: GmlScope, found: Vertex[]): void {
    if (family && role !== 'template') family.corner ??= found[0]
    if (role === 'anchor' && shape) shape.anchor = found[0]
    for (const corner of found) {
      corners?.push(corner)
      if (role === 'terrain' && object) {
        object.groundLevel = Math.min(object.groundLevel ?? Infinity, corner[2])
      }
    }
  }

  private addFace(scope: GmlScope, face: Face): void {
    scope.shape?.items.push(face)
    if (scope.role === 'relief' && this.relief.push(face) >= RELIEF_PIECE)
      this.handOverRelief(scope)
  }

  private handOverRelief({ srsName, family }: GmlScope): void {
    if (this.relief.length === 0) return
    this.listener.relief(this.relief, srsName ?? family?.srsName ?? this.lastSrsName)
    this.relief = []
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1)
}

/** A link into another file keeps its whole address, and so matches nothing. */
function idOf(href: string): string {
  return href.trim().replace(/^#/, '')
}

/** A piece of a string keeps all of that string in memory, which here is a chunk of the file. */
function detached(text: string): string {
  return Buffer.from(text).toString()
}
