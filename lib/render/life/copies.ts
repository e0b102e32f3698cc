import { BufferAttribute, BufferGeometry, DataTexture, FloatType, RGBAFormat } from 'three'
import type { CityMeshes, SurfaceMesh } from '@/lib/render/city/city-meshes'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'

const COPIES_A_ROW = 64
const TEXELS_A_COPY = 3
const FLOATS_A_COPY = TEXELS_A_COPY * 4

/** A model of which there are many. */
export interface CopiedModel {
  shape(): BufferGeometry
  /** Its vertex stage has `COPY_GLSL`. */
  shader: SurfaceShader
  order: number
}

/**
 * Copies of a model as one mesh and one draw call, placed by a texture. They are not instances,
 * because software WebGL pays for each of those as for a draw call.
 */
export class Copies {
  private readonly mesh: SurfaceMesh
  private texture = new DataTexture()
  private values = new Float32Array()
  private revision = 0
  private count = 0
  private shape?: BufferGeometry
  private added = 0
  private isChanged = false

  constructor(
    meshes: CityMeshes,
    private readonly model: CopiedModel,
  ) {
    const uniform = (meshes.uniforms.uCopies ??= { value: null })
    this.mesh = meshes.add(new BufferGeometry(), model.shader, model.order)
    this.mesh.visible = false
    this.mesh.onBeforeRender = (): void => {
      uniform.value = this.texture
      this.mesh.material.uniformsNeedUpdate = true
    }
  }

  /** Adds one to the next picture, with up to twelve numbers. */
  add(...fields: number[]): void {
    if (this.added * FLOATS_A_COPY === this.values.length) this.grow()
    const { values } = this
    let at = this.added++ * FLOATS_A_COPY
    for (const field of fields) {
      this.isChanged ||= values[at] !== Math.fround(field)
      values[at++] = field
    }
  }

  /** Shows those that were added since the last time, and no others. Returns a number that differs whenever the picture of them does. */
  show(): number {
    const { mesh, shape, added } = this
    this.added = 0
    if (!shape?.index || (added === this.count && !this.isChanged)) return this.revision
    mesh.geometry.setDrawRange(0, added * shape.index.count)
    mesh.visible = added > 0
    this.texture.needsUpdate = true
    this.count = added
    this.isChanged = false
    return ++this.revision
  }

  dispose(): void {
    this.mesh.geometry.dispose()
    this.texture.dispose()
  }

  private grow(): void {
    const room = Math.max(COPIES_A_ROW, this.added * 2)
    const values = new Float32Array(room * FLOATS_A_COPY)
    values.set(this.values)
    this.dispose()
    this.values = values
    this.isChanged = true
    const [width, height] = [COPIES_A_ROW * TEXELS_A_COPY, room / COPIES_A_ROW]
    this.texture = new DataTexture(values, width, height, RGBAFormat, FloatType)
    this.mesh.geometry = repeated((this.shape ??= this.model.shape()), room)
  }
}

/** `copyField(0)` to `copyField(2)` are the numbers that a copy was added with. */
export const COPY_GLSL = /* glsl */ `
  uniform highp sampler2D uCopies;
  attribute float copy;

  vec4 copyField(int field) {
    int at = int(copy);
    return texelFetch(uCopies, ivec2((at & ${COPIES_A_ROW - 1}) * ${TEXELS_A_COPY} + field, at / ${COPIES_A_ROW}), 0);
  }
`

function repeated(shape: BufferGeometry, copies: number): BufferGeometry {
  const corners = shape.getAttribute('position').count
  const geometry = new BufferGeometry().setIndex(
    repeatedFaces(shape.index?.array ?? [], corners, copies),
  )
  for (const [name, { array, itemSize }] of Object.entries(shape.attributes)) {
    const values = new Float32Array(array.length * copies)
    for (let copy = 0; copy < copies; copy++) values.set(array, copy * array.length)
    geometry.setAttribute(name, new BufferAttribute(values, itemSize))
  }
  const numbers = new Float32Array(corners * copies).map((_, at) => Math.floor(at / corners))
  return geometry.setAttribute('copy', new BufferAttribute(numbers, 1))
}

/** The index of a mesh that has the same `corners` many times over. */
export function repeatedFaces(
  faces: ArrayLike<number>,
  corners: number,
  copies: number,
): BufferAttribute {
  const index = new Uint32Array(faces.length * copies)
  for (let at = 0; at < index.length; at++)
    index[at] = Math.floor(at / faces.length) * corners + (faces[at % faces.length] ?? 0)
  return new BufferAttribute(index, 1)
}
