import { BufferAttribute, BufferGeometry, DataTexture, FloatType, RGBAFormat } from 'three'
import type { CityMeshes, SurfaceMesh } from '@/lib/render/city/city-meshes'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'

const COPIES_A_ROW = 64
const TEXELS_A_COPY = 3
const FLOATS_A_COPY = TEXELS_A_COPY * 4

/** A model of which there are many. */
export interface CopiedModel {
  /** The name of its texture in shaders. */
  uniform: string
  shape(): BufferGeometry
  /** Its vertex stage reads the numbers that were added as `copyField(0)` to `copyField(2)`. */
  shader: SurfaceShader
  order: number
}

/**
 * Copies of a model as one mesh and one draw call, placed by a texture. They are not instances,
 * because software WebGL pays for each of those as for a draw call.
 */
export class Copies {
  /** Differs whenever the picture of them may. */
  revision = 0
  count = 0
  private readonly texture = { value: new DataTexture() }
  private values = new Float32Array()
  private mesh?: SurfaceMesh
  private shape?: BufferGeometry
  private added = 0
  private isChanged = false

  constructor(
    private readonly meshes: CityMeshes,
    private readonly model: CopiedModel,
  ) {
    meshes.uniforms[model.uniform] = this.texture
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

  /** Shows those that were added since the last time, and no others. */
  show(): void {
    const { mesh, shape, added } = this
    this.added = 0
    if (!mesh || !shape?.index || (added === this.count && !this.isChanged)) return
    mesh.geometry.setDrawRange(0, added * shape.index.count)
    mesh.visible = added > 0
    this.texture.value.needsUpdate = true
    this.count = added
    this.isChanged = false
    this.revision++
  }

  dispose(): void {
    this.mesh?.geometry.dispose()
    this.texture.value.dispose()
  }

  /** The first call also adds the mesh, so that a model that is never seen is never compiled. */
  private grow(): void {
    const { uniform, shader, order } = this.model
    const room = Math.max(COPIES_A_ROW, this.added * 2)
    const values = new Float32Array(room * FLOATS_A_COPY)
    values.set(this.values)
    this.dispose()
    this.values = values
    this.isChanged = true
    const [width, height] = [COPIES_A_ROW * TEXELS_A_COPY, room / COPIES_A_ROW]
    this.texture.value = new DataTexture(values, width, height, RGBAFormat, FloatType)

    const geometry = repeated((this.shape ??= this.model.shape()), room)
    const vertex = copyGlsl(uniform) + shader.vertex
    this.mesh ??= this.meshes.add(geometry, { ...shader, vertex }, order)
    this.mesh.geometry = geometry
  }
}

const copyGlsl = (uniform: string): string => /* glsl */ `
  uniform highp sampler2D ${uniform};
  attribute float copy;

  vec4 copyField(int field) {
    int at = int(copy);
    return texelFetch(${uniform}, ivec2((at & ${COPIES_A_ROW - 1}) * ${TEXELS_A_COPY} + field, at / ${COPIES_A_ROW}), 0);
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
