// Opens the meshes and masks that a window's viewports name.
import { FileError } from '@/lib/protocol/file-error'
import type { ProjectorMesh, WindowArea } from '@/lib/protocol/projector-mesh'
import type { Pair, Projection, ProjectorViewport } from '@/lib/protocol/projectors'
import { MOST_VIEWPORTS, type ViewportSettings, type WindowSettings } from './config/configuration'
import { TEXTURE_MAPPED, type WrittenPath } from './config/projections'
import type { CalibrationFolder } from './folder'
import { readMask, type ProjectorMask } from './mask'
import { isMpcdi, readMirrorFace, warpReaderFor, type MeshTarget } from './meshes/formats'
import { readMpcdi, type MpcdiRegion } from './meshes/mpcdi'
import { placed } from './meshes/warp'
import { isSeenFrom } from './room'
import { MEGABYTE, type CalibrationFile, type CalibrationNote } from './source-file'

/** The meshes and masks of one configuration. A file counts each time that it is used. */
const MOST_HELD = 1024 * MEGABYTE
const SIZE_IF_UNKNOWN: Pair = [1920, 1080]

/** Where a viewport's parts came from. Paths are in the folder, or as written if they were not found. */
export interface ViewportSources {
  name: string
  /** SGCT's name for it. */
  projection: string
  /** The mesh's frustum has replaced the configuration's. */
  hasFrustumOfMesh: boolean
  meshes: string[]
  blendMask?: string
  blackLevelMask?: string
}

export interface LoadedViewport {
  sources: ViewportSources
  /** Absent if one of its files is at fault, or if Kupol lacks its projection. */
  viewport?: ProjectorViewport
}

/** What is found while one configuration is loaded. */
export interface LoadingRecord {
  errors: CalibrationNote[]
  ignored: CalibrationNote[]
  heldBytes: number
  regions: number
}

export function noteOf({ place, problem }: FileError): CalibrationNote {
  return { ...place, message: problem }
}

export class ViewportLoader {
  readonly meshes = new Map<string, ProjectorMesh>()
  readonly masks = new Map<string, ProjectorMask>()
  /** An MPCDI file's own, for a window that has no size. */
  private bufferSize?: Pair

  constructor(
    private readonly folder: CalibrationFolder,
    private readonly configuration: string,
    private readonly window: WindowSettings,
    private readonly record: LoadingRecord,
  ) {}

  get size(): Pair {
    return this.window.size ?? this.bufferSize ?? SIZE_IF_UNKNOWN
  }

  /** It goes on past a file at fault, so that one check names them all. MPCDI gives several viewports. */
  async load(settings: ViewportSettings): Promise<LoadedViewport[]> {
    const { name, projection, mesh, blendMask, blackLevelMask } = settings
    const sources: ViewportSources = {
      name,
      projection: projection.type,
      hasFrustumOfMesh: false,
      meshes: [],
    }
    const errorsBefore = this.record.errors.length
    const viewport = await this.unwarped(settings, sources)
    if (!viewport) return [{ sources }]

    let loaded: Required<LoadedViewport>[] = [{ sources, viewport }]
    const addMask = (role: 'blendMask' | 'blackLevelMask', named: WrittenPath): Promise<void> =>
      this.attempt(async () => {
        sources[role] = named.path
        const file = await this.open(named, (path) => (sources[role] = path))
        viewport[role] = await this.keepMask(file)
      })
    if (blendMask) await addMask('blendMask', blendMask)
    if (blackLevelMask) await addMask('blackLevelMask', blackLevelMask)
    await this.attempt(async () => {
      if (mesh && isMpcdi(mesh)) loaded = await this.regions(mesh, viewport, sources)
      else if (mesh) await this.addWarp(mesh, viewport, sources)
      for (const { viewport: each } of loaded) {
        if (each.projection.kind !== 'plane' || isSeenFrom(each.user, each.projection)) continue
        throw new FileError(projection.place, 'the plane has no area, or its user is in it')
      }
    })
    return this.record.errors.length > errorsBefore ? [{ sources }] : loaded
  }

  private async unwarped(
    { projection: { shape }, position, size, user, eye }: ViewportSettings,
    sources: ViewportSources,
  ): Promise<ProjectorViewport | undefined> {
    if (!shape) return
    const projection: Projection = shape.kind === 'mirror' ? { ...shape, faces: [] } : shape
    if (shape.kind === 'mirror' && projection.kind === 'mirror') {
      const target = this.targetOf({ position, size }, sources)
      for (const { plane, mesh } of shape.faces) {
        await this.attempt(async () => {
          const file = await this.openMesh(mesh, sources)
          projection.faces.push({ plane, mesh: this.keepMesh(readMirrorFace(file, target), file) })
        })
      }
    }
    return {
      position,
      size,
      projection,
      user: user.position,
      eyeSeparation: user.eyeSeparation,
      eye,
      hasLinearMasks: false,
      blendGamma: 1,
    }
  }

  private async addWarp(
    named: WrittenPath,
    viewport: ProjectorViewport,
    sources: ViewportSources,
  ): Promise<void> {
    const index = sources.meshes.push(named.path) - 1
    const read = warpReaderFor(named)
    const file = await this.open(named, (path) => (sources.meshes[index] = path))
    const { mesh, view, stretchesFisheye } = read(file, this.targetOf(viewport, sources))
    viewport.mesh = this.keepMesh(mesh, file)
    const { projection } = viewport
    if (stretchesFisheye && projection.kind === 'fisheye') projection.keepsAspect = false
    if (view && this.takesFrustum(projection, file)) {
      viewport.projection = view.plane
      viewport.user = view.eye
      sources.hasFrustumOfMesh = true
    }
  }

  private async regions(
    named: WrittenPath,
    whole: ProjectorViewport,
    sources: ViewportSources,
  ): Promise<Required<LoadedViewport>[]> {
    const file = await this.openMesh(named, sources)
    const { resolution, regions, ignored } = await readMpcdi(file, this.window.name)
    this.bufferSize ??= resolution
    this.record.ignored = this.record.ignored.concat(ignored)
    if ((this.record.regions += regions.length) > MOST_VIEWPORTS) {
      throw new FileError(named.place, `a configuration can have ${MOST_VIEWPORTS} regions at most`)
    }
    const loaded = []
    for (const region of regions) loaded.push(await this.region(region, file, whole, sources))
    return loaded
  }

  private async region(
    { id, position, size, plane, mesh, alpha, alphaGamma, beta }: MpcdiRegion,
    file: CalibrationFile,
    whole: ProjectorViewport,
    wholeSources: ViewportSources,
  ): Promise<Required<LoadedViewport>> {
    const scaled = ([x, y]: Pair): Pair => [x * whole.size[0], y * whole.size[1]]
    const [x, y] = scaled(position)
    const area: WindowArea = {
      position: [whole.position[0] + x, whole.position[1] + y],
      size: scaled(size),
    }
    const viewport = { ...whole, ...area }
    const sources = { ...wholeSources, name: id }
    if (mesh) viewport.mesh = this.keepMesh(placed(mesh, area), file)
    if (plane && this.takesFrustum(whole.projection, file)) {
      viewport.projection = plane
      sources.hasFrustumOfMesh = true
    }
    if (alpha || beta) {
      if (whole.blendMask || whole.blackLevelMask) {
        this.ignore(file, 'the viewport’s own masks: those of this file replace them')
      }
      viewport.blendMask = alpha && (await this.keepMask(alpha))
      viewport.blackLevelMask = beta && (await this.keepMask(beta))
      viewport.hasLinearMasks = true
      viewport.blendGamma = alphaGamma
      sources.blendMask = alpha?.name
      sources.blackLevelMask = beta?.name
    }
    return { sources, viewport }
  }

  private takesFrustum({ kind }: Projection, file: CalibrationFile): boolean {
    if (kind !== 'plane') this.ignore(file, 'its frustum: the viewport’s projection is not planar')
    return kind === 'plane'
  }

  private targetOf({ position, size }: WindowArea, { projection }: ViewportSources): MeshTarget {
    const aspect = (this.size[0] * size[0]) / (this.size[1] * size[1])
    return { position, size, aspect, isTextureMapped: projection === TEXTURE_MAPPED }
  }

  private openMesh(named: WrittenPath, { meshes }: ViewportSources): Promise<CalibrationFile> {
    const index = meshes.push(named.path) - 1
    return this.open(named, (path) => (meshes[index] = path))
  }

  private async open(
    named: WrittenPath,
    onFound: (path: string) => void,
  ): Promise<CalibrationFile> {
    const path = await this.folder.find(named, this.configuration)
    onFound(path)
    return this.folder.read(path)
  }

  private keepMesh(mesh: ProjectorMesh, file: CalibrationFile): string {
    const { positions, lookups, brightness, triangles } = mesh
    for (const part of [positions, lookups, brightness, triangles]) this.hold(part.byteLength, file)
    const key = `mesh-${this.meshes.size}`
    this.meshes.set(key, mesh)
    return key
  }

  private async keepMask(file: CalibrationFile): Promise<string> {
    this.hold(file.bytes.length, file)
    const key = `mask-${this.masks.size}`
    this.masks.set(key, await readMask(file))
    return key
  }

  private hold(bytes: number, { name }: CalibrationFile): void {
    if ((this.record.heldBytes += bytes) <= MOST_HELD) return
    const problem = `the meshes and masks come to over ${MOST_HELD / MEGABYTE} MB with this one`
    throw new FileError({ file: name }, problem)
  }

  private ignore({ name }: CalibrationFile, message: string): void {
    this.record.ignored.push({ file: name, message })
  }

  private async attempt(step: () => Promise<void>): Promise<void> {
    try {
      await step()
    } catch (error) {
      if (!(error instanceof FileError)) throw error
      this.record.errors.push(noteOf(error))
    }
  }
}
