export interface GraphicsCard {
  name: string
  /** The browser draws on the processor, since it has no card that it may use. */
  isSoftware: boolean
}

const SOFTWARE = /swiftshader|llvmpipe|softpipe|lavapipe|software|basic render/i

export function graphicsCardOf(gl: WebGLRenderingContext | WebGL2RenderingContext): GraphicsCard {
  const unmasked = gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL
  return readGraphicsCard(String(gl.getParameter(unmasked ?? gl.RENDERER)))
}

/** From WebGL's name for it, which browsers wrap in those of their own layers. */
export function readGraphicsCard(renderer: string): GraphicsCard {
  const device = /^ANGLE \([^,]*, (.*?)(?:, [^,()]*)?\)/.exec(
    renderer.replace(/ \(0x\w+\)/g, '').replace(/\((R|TM)\)/g, ''),
  )?.[1]
  const name = (device ?? renderer)
    .replace(/^ANGLE Metal Renderer: |^Vulkan [\d.]+ \(|^Mesa /, '')
    .replace(/( Direct3D| \(|\/PCIe|, or similar).*/, '')
  return { name: name.trim() || renderer, isSoftware: SOFTWARE.test(renderer) }
}

/**
 * Metal and Direct3D take a flat varying from a triangle's first vertex, and must rewrite every
 * mesh to follow WebGL, which takes the last. Ours are the same at all three.
 */
export function preferFirstVertex(gl: WebGLRenderingContext | WebGL2RenderingContext): void {
  const extension = gl.getExtension('WEBGL_provoking_vertex') as ProvokingVertex | null
  extension?.provokingVertexWEBGL(extension.FIRST_VERTEX_CONVENTION_WEBGL)
}

interface ProvokingVertex {
  FIRST_VERTEX_CONVENTION_WEBGL: number
  provokingVertexWEBGL(convention: number): void
}
