import { Vector3, type WebGLRenderer } from 'three'
import { boxAround, boxHolds } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { clamp, least, mix, smoothstep } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { DRAW_ORDER, type SurfaceMesh } from '@/lib/render/city/city-meshes'
import type { CityFrame, CityPart, PartSetup, PictureSetup } from '@/lib/render/city/city-part'
import { DECK_TOPS, DeckTops } from './decks'
import { LAMP_POSTS, LAMP_REACH_M, LampPosts } from './lamp-posts'
import { LampFinder } from './lamps'
import { SheetSource } from './sheets'
import { LEVEL_REACH, LEVELS, StreetFields, type FieldLevel } from './street-fields'
import { WaterMirror } from './water-mirror'

/** An eye that is higher over the ground sees only the basemap. A coarser basemap gives way sooner. */
const CEILING_M = { lowest: 450, highest: 850, inBasemapPixels: 450 }
/** No street shows in coarser pixels. The least reach keeps the ceiling over the mirror's. */
const REACH = { coarsestPixelM: 1.2, leastM: 330 }
/** Above this, water mirrors only the sky and the lights layer. */
const MIRROR_CEILING_M = 260
/** Water this far away is too thin a line to show what it mirrors. */
const MIRROR_REACH_M = { full: 300, none: 450 }
/** Lamp posts and bridges are chosen again when the eye has left a cube of this size. */
const STEP_M = 16

/** What a camera near the ground sees of it: streets, their lamps, and the mirror of the water. */
export class Streets implements CityPart {
  private readonly uniforms = {
    uHasStreets: { value: false },
    uStreetView: { value: new Vector3() },
  }
  private readonly fields: StreetFields
  private readonly mirror: WaterMirror
  private readonly lamps: LampFinder
  private readonly posts: LampPosts
  private readonly decks = new DeckTops()
  private readonly furniture: SurfaceMesh[]
  private readonly ceilingM: number
  /** An aerial photo shows the real streets, and nothing may be painted over it. */
  private readonly isPhoto: boolean
  private readonly furnishedFor = new Vector3(NaN)
  private toWaterM = Infinity
  private mirroring = { y: 0, share: 0 }

  constructor(private readonly setup: PartSetup) {
    const { city, land, meshes } = setup
    const sources = new Map<FieldLevel, SheetSource>(
      LEVELS.map((level) => [level, new SheetSource(city.streets, land, level)]),
    )
    this.fields = new StreetFields((level) => sources.get(level) as SheetSource)
    this.mirror = new WaterMirror(meshes, !land.isFlat)
    this.lamps = new LampFinder(city.streets)
    this.posts = new LampPosts(land)
    Object.assign(meshes.uniforms, this.uniforms, this.fields.uniforms, this.mirror.uniforms)

    const basemap = city.manifest.layers.find(({ name }) => name === 'basemap')
    const basemapPixelM = city.manifest.widthM / (basemap?.width ?? 1)
    const { lowest, highest, inBasemapPixels } = CEILING_M
    this.ceilingM = clamp(basemapPixelM * inBasemapPixels, lowest, highest)
    this.isPhoto = basemap?.legend.stops.length === 0
    this.furniture = [meshes.add(this.posts.geometry, LAMP_POSTS, DRAW_ORDER.trees)]
    if (!this.isPhoto)
      this.furniture.push(meshes.add(this.decks.geometry, DECK_TOPS, DRAW_ORDER.streets))
  }

  fit(frame: CityFrame): void {
    const { renderer, eye } = frame
    const { uHasStreets, uStreetView } = this.uniforms
    const groundY = this.setup.land.heightAt(eye.x, eye.z)
    // A view from straight above has no eye to come near to.
    const hasEye = frame.pixelM(2) > frame.pixelM(1)
    const overM = hasEye ? eye.y - groundY : Infinity
    const reachM = clamp(REACH.coarsestPixelM / frame.pixelM(1), REACH.leastM, LEVEL_REACH * 2)
    const ceilingM = Math.min(this.ceilingM, reachM * 0.8)
    const share = smoothstep(ceilingM, ceilingM * 0.6, overM)

    uHasStreets.value = share > 0
    uStreetView.value.set(
      this.isPhoto ? 0 : share,
      reachM,
      Number(this.setup.city.streets.isRoadsOnly),
    )
    const isFurnished = overM < LAMP_REACH_M.glow
    for (const mesh of this.furniture) mesh.visible = isFurnished
    if (isFurnished) this.furnish(eye)
    this.mirroring = overM < MIRROR_CEILING_M ? this.mirrorFor(eye, groundY) : { y: 0, share: 0 }
    // A hill beside the eye is nearer than the ground under it.
    const nearestM = this.setup.land.isFlat ? overM : overM / 3
    if (share > 0 && !this.isPhoto) this.fields.follow(renderer, eye, nearestM)
  }

  prepare(renderer: WebGLRenderer, picture: PictureSetup): void {
    if (this.mirroring.share > 0) this.mirror.draw(renderer, picture, this.mirroring)
    else this.mirror.hide()
  }

  forgetTextures(): void {
    this.fields.forget()
  }

  dispose(): void {
    for (const part of [this.fields, this.mirror, this.posts.geometry, this.decks.geometry])
      part.dispose()
  }

  private furnish(eye: Vector3): void {
    const middle = eye.clone().divideScalar(STEP_M).round().multiplyScalar(STEP_M)
    if (middle.equals(this.furnishedFor)) return
    this.furnishedFor.copy(middle)
    const { streets, manifest } = this.setup.city
    const far = squareAround(middle, LAMP_REACH_M.glow + STEP_M)
    const glowing = this.lamps
      .within(far)
      .filter(
        ({ foot: [x, z] }) =>
          Math.abs(x) < manifest.widthM / 2 && Math.abs(z) < manifest.heightM / 2,
      )
    const near = boxAround(squareAround(middle, LAMP_REACH_M.post + STEP_M))
    this.posts.show(
      glowing.filter(({ foot }) => boxHolds(near, foot)),
      glowing,
    )
    if (!this.isPhoto) this.decks.show(streets.deckIndex.near(far), middle, STEP_M)
    this.toWaterM = streets.distanceToWater([middle.x, middle.z], MIRROR_REACH_M.none)
  }

  /** Water is the lowest ground around. In the rain, the street under the eye is the mirror. */
  private mirrorFor(eye: Vector3, groundY: number): { y: number; share: number } {
    const { land, meshes } = this.setup
    const around = times(24, (spoke) => {
      const [angle, reachM] = [spoke * 2.4, 8 + spoke * 6]
      return land.heightAt(eye.x + Math.cos(angle) * reachM, eye.z + Math.sin(angle) * reachM)
    })
    const wetness = smoothstep(0, 0.3, Number(meshes.uniforms.uRain?.value ?? 0))
    const y = mix(least([groundY, ...around]), groundY, wetness)
    const byWater = smoothstep(MIRROR_REACH_M.none, MIRROR_REACH_M.full, this.toWaterM)
    const isLow = smoothstep(MIRROR_CEILING_M, MIRROR_CEILING_M / 2, eye.y - y)
    return { y, share: isLow * Math.max(byWater, wetness) }
  }
}

function squareAround({ x, z }: Vector3, reachM: number): PlanePoint[] {
  return [-reachM, reachM].map((offset) => [x + offset, z + offset])
}
