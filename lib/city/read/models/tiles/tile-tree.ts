import { stat } from 'node:fs/promises'
import { dirname, relative } from 'node:path'
import { linkedPath } from '@/lib/city/read/models/linked-files'
import { IDENTITY, product, TO_Z_UP, type Transform } from '@/lib/city/read/models/transforms'
import { counted } from '@/lib/city/wording'
import type { BoundingBox } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import { readSubtree, type Subtree } from './subtree'
import type { TileContent } from './tile-content'
import { parseTile, readTilesetJson, type ImplicitTiling, type TileVolume } from './tileset-json'
import { partOf, reachOf } from './volumes'

const MOST_TILES = 200_000
const DEEPEST = 64

/** What a tile inherits. */
interface TileContext {
  /** The tileset that lists it, and before that those which led there. */
  tilesets: string[]
  transform: Transform
  toZUp: Transform
  isAdditive: boolean
  depth: number
}

/** Whether the tiles under a tile can stand in for it. */
type Coverage = 'none' | 'partial' | 'whole'

interface ImplicitPlace {
  level: number
  /** x, y and, in an octree, z. */
  position: number[]
  volume: TileVolume
}

export interface ListedContent extends TileContent {
  /** Finer tiles replace it, but some of them are missing. */
  isCoarse: boolean
}

/** Lists the contents that show each thing once and in the finest detail, the finest first. */
export class TileTree {
  readonly contents: ListedContent[] = []
  /** Every file of the tileset that was come across, read or not. */
  readonly files = new Set<string>()
  readonly missing: string[] = []
  /** Addresses that lead out of the folder, and are not followed. */
  readonly elsewhere: string[] = []
  credit?: string
  private readonly folder: string
  private tiles = 0

  constructor(
    private readonly path: string,
    private readonly isWanted: (reach: BoundingBox) => boolean = () => true,
  ) {
    this.folder = dirname(path)
  }

  async list(): Promise<void> {
    const top = { tilesets: [], transform: IDENTITY, toZUp: IDENTITY, isAdditive: false, depth: 0 }
    await this.visitTileset(this.path, top)
  }

  private async visitTileset(path: string, outer: TileContext): Promise<Coverage> {
    if (outer.tilesets.includes(path)) {
      throw new UserError(`${path} is not a valid tileset: it includes itself.`)
    }
    const { asset, root } = await readTilesetJson(path)
    this.credit ??= asset.copyright
    const tilesets = [path, ...outer.tilesets]
    return this.visitListed(root, { ...outer, tilesets, toZUp: TO_Z_UP[asset.gltfUpAxis] })
  }

  private visitListed(json: unknown, outer: TileContext): Promise<Coverage> {
    const tile = parseTile(json, outer.tilesets[0] ?? this.path)
    const { boundingVolume: volume, uris, implicit, refine } = tile
    const context = {
      ...outer,
      transform: tile.transform ? product(outer.transform, tile.transform) : outer.transform,
      isAdditive: refine ? refine === 'ADD' : outer.isAdditive,
    }
    if (implicit) {
      const position = implicit.subdivisionScheme === 'OCTREE' ? [0, 0, 0] : [0, 0]
      return this.visitSubtree(implicit, uris, { level: 0, position, volume }, context)
    }
    const children = tile.children.map(
      (child) => (inner: TileContext) => this.visitListed(child, inner),
    )
    return this.visit(volume, uris, children, context)
  }

  private async visitSubtree(
    tiling: ImplicitTiling,
    templates: string[],
    root: ImplicitPlace,
    context: TileContext,
  ): Promise<Coverage> {
    if (!this.reaches(root.volume, context)) return 'whole'
    const path = await this.find(filledIn(tiling.subtrees.uri, root), context)
    if (!path) return 'partial'
    const subtree: Subtree = await readSubtree(path, this.folder)
    for (const file of subtree.files) this.files.add(file)
    const branches = 2 ** root.position.length

    const visitPlace = async (
      place: ImplicitPlace,
      morton: number,
      outer: TileContext,
    ): Promise<Coverage> => {
      const level = place.level - root.level
      if (level === tiling.subtreeLevels) {
        return subtree.hasSubtree(morton)
          ? this.visitSubtree(tiling, templates, place, outer)
          : 'none'
      }
      const index = (branches ** level - 1) / (branches - 1) + morton
      if (!subtree.hasTile(index)) return 'none'
      const uris = templates
        .filter((_, at) => subtree.hasContent[at]?.(index))
        .map((template) => filledIn(template, place))
      const children = times(
        branches,
        (branch) => (inner: TileContext) =>
          visitPlace(childOf(place, branch), morton * branches + branch, inner),
      )
      return this.visit(place.volume, uris, children, outer)
    }
    return visitPlace(root, 0, context)
  }

  private async visit(
    volume: TileVolume,
    uris: string[],
    children: ((context: TileContext) => Promise<Coverage>)[],
    context: TileContext,
  ): Promise<Coverage> {
    this.checkLimits(context)
    if (!this.reaches(volume, context)) return 'whole'
    const inner = { ...context, depth: context.depth + 1 }
    const below: Coverage[] = []
    for (const child of children) below.push(await child(inner))
    const finer = context.isAdditive ? 'none' : together(below)

    const own: Coverage[] = []
    for (const uri of uris) {
      const path = await this.find(uri, context, finer !== 'whole')
      if (finer === 'whole') continue
      if (path && /\.json$/i.test(path)) own.push(await this.visitTileset(path, inner))
      else own.push(path ? 'whole' : 'partial')
      if (!path || /\.json$/i.test(path)) continue
      const { transform, toZUp } = context
      this.contents.push({
        path,
        folder: this.folder,
        transform,
        toZUp,
        isCoarse: finer === 'partial',
      })
    }
    // A coarse tile that is there has filled the gaps under it.
    return !context.isAdditive && together(own) === 'whole' ? 'whole' : together([...below, ...own])
  }

  private reaches(volume: TileVolume, { transform }: TileContext): boolean {
    const reach = reachOf(volume, transform)
    return !reach || this.isWanted(reach)
  }

  private async find(
    uri: string,
    context: TileContext,
    isNeeded = true,
  ): Promise<string | undefined> {
    const path = await linkedPath(uri, context.tilesets[0] ?? this.path, this.folder)
    const stats = path ? await stat(path).catch(() => undefined) : undefined
    if (path) this.files.add(path)
    // Scripts that download a tileset leave an empty file where the server had none.
    if (stats?.isFile() && stats.size > 0) return path
    if (isNeeded && path) this.missing.push(relative(this.folder, path))
    if (isNeeded && !path) this.elsewhere.push(uri.slice(0, 100))
    return undefined
  }

  private checkLimits({ depth }: TileContext): void {
    if (depth > DEEPEST) throw new UserError(`${this.path} has tiles over ${DEEPEST} levels deep.`)
    if (++this.tiles <= MOST_TILES) return
    throw new UserError(
      `${this.path} has over ${counted(MOST_TILES, 'tile')}. ` +
        'Choose a district with --bbox, or with --centre and --width.',
      { needs: 'bbox' },
    )
  }
}

function together(coverages: Coverage[]): Coverage {
  return (['partial', 'whole'] as const).find((each) => coverages.includes(each)) ?? 'none'
}

function childOf({ level, position, volume }: ImplicitPlace, branch: number): ImplicitPlace {
  const halves = position.map((_, axis) => (branch >> axis) & 1)
  return {
    level: level + 1,
    position: position.map((index, axis) => index * 2 + (halves[axis] ?? 0)),
    volume: partOf(volume, halves),
  }
}

function filledIn(template: string, { level, position }: ImplicitPlace): string {
  return template
    .replaceAll('{level}', String(level))
    .replace(/\{([xyz])\}/g, (_, axis: string) => String(position['xyz'.indexOf(axis)] ?? 0))
}
