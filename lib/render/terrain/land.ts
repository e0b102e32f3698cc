import { DataTexture, FloatType, RedFormat, Vector2, type IUniform } from 'three'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { clamp, smoothstep } from '@/lib/geometry/numbers'
import type { LoadedGround } from '@/lib/render/city/load-city'

/** Over how many cells of the surroundings the map's finer edge is blended into them. */
const SEAM_CELLS = 2

/** The height of the ground anywhere. It is `Land.heightAt`, and needs `MAP_GLSL`. */
export const LAND_GLSL = /* glsl */ `
  uniform highp sampler2D uGround;
  uniform highp sampler2D uSurroundings;
  uniform vec2 uPostSpacing; // Of those two, in metres.

  vec2 nearestOnMap(vec2 eastSouth) {
    return clamp(eastSouth, -0.5 * uMapSize, 0.5 * uMapSize);
  }

  // Not every GPU filters floats, and those that do round the shares.
  float betweenPosts(highp sampler2D grid, float spacing, vec2 eastSouth) {
    vec2 last = vec2(textureSize(grid, 0) - 1);
    vec2 at = clamp(eastSouth / spacing + last * 0.5, vec2(0.0), last);
    ivec2 post = ivec2(min(floor(at), last - 1.0));
    vec2 share = at - vec2(post);
    vec2 west = vec2(texelFetch(grid, post, 0).r, texelFetch(grid, post + ivec2(0, 1), 0).r);
    vec2 east = vec2(texelFetch(grid, post + ivec2(1, 0), 0).r, texelFetch(grid, post + 1, 0).r);
    vec2 along = west + (east - west) * share.x;
    return along.x + (along.y - along.x) * share.y;
  }

  float groundHeight(vec2 eastSouth) {
    #ifdef HILLS
      vec2 edge = nearestOnMap(eastSouth);
      float seam = 1.0 - smoothstep(0.0, uPostSpacing.y * ${SEAM_CELLS}.0, distance(eastSouth, edge));
      float height = seam > 0.0 ? betweenPosts(uGround, uPostSpacing.x, edge) * seam : 0.0;
      if (eastSouth == edge) return height;
      if (seam > 0.0) height -= betweenPosts(uSurroundings, uPostSpacing.y, edge) * seam;
      return height + betweenPosts(uSurroundings, uPostSpacing.y, eastSouth);
    #else
      return 0.0;
    #endif
  }
`

/** The map's ground and its surroundings as one surface without a seam. */
export class Land {
  readonly isFlat: boolean
  readonly ground: HeightGrid
  readonly surroundings: HeightGrid
  /** From the middle of the map to the east and south edges of what each grid covers. */
  readonly groundReach: Vector2
  readonly surroundingsReach: Vector2

  constructor({ isFlat, ground, surroundings }: Omit<LoadedGround, 'openWater'>) {
    this.isFlat = isFlat
    this.ground = ground
    this.surroundings = surroundings
    this.groundReach = new Vector2(-ground.xOf(0), -ground.zOf(0))
    this.surroundingsReach = new Vector2(-surroundings.xOf(0), -surroundings.zOf(0))
  }

  /** For shaders, so that a flat city pays nothing for hills. */
  get defines(): { HILLS: boolean } {
    return { HILLS: !this.isFlat }
  }

  /** How far past the map's edge its own ground is still felt. */
  get seamM(): number {
    return this.surroundings.spacingM * SEAM_CELLS
  }

  heightAt(x: number, z: number): number {
    const { ground, surroundings, groundReach: reach } = this
    const edgeX = clamp(x, -reach.x, reach.x)
    const edgeZ = clamp(z, -reach.y, reach.y)
    if (x === edgeX && z === edgeZ) return ground.heightAt(x, z)
    const seam = smoothstep(this.seamM, 0, Math.sqrt((x - edgeX) ** 2 + (z - edgeZ) ** 2))
    const step = seam && ground.heightAt(edgeX, edgeZ) - surroundings.heightAt(edgeX, edgeZ)
    return surroundings.heightAt(x, z) + step * seam
  }
}

/** What `LAND_GLSL` reads. */
export class LandTextures {
  readonly defines: Land['defines']
  readonly uniforms: Record<string, IUniform>
  private readonly textures: DataTexture[]

  constructor({ defines, ground, surroundings }: Land, mapMetres: Vector2) {
    this.textures = [ground, surroundings].map(gridTexture)
    this.defines = defines
    this.uniforms = {
      uMapSize: { value: mapMetres },
      uGround: { value: this.textures[0] },
      uSurroundings: { value: this.textures[1] },
      uPostSpacing: { value: new Vector2(ground.spacingM, surroundings.spacingM) },
    }
  }

  dispose(): void {
    for (const texture of this.textures) texture.dispose()
  }
}

export function gridTexture({ heights, columns, rows }: HeightGrid): DataTexture {
  const texture = new DataTexture(heights, columns, rows, RedFormat, FloatType)
  texture.needsUpdate = true
  return texture
}
