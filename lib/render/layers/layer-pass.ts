import { GLSL3, Vector2, Vector3, Vector4, type Texture, type WebGLRenderer } from 'three'
import type { Crop } from '@/lib/protocol/layer'
import { disposeQuad, drawQuad, fullscreenQuad } from '@/lib/render/fullscreen-quad'
import type { ReadyLayer } from './layer-loader'
import { rendererOf } from './layer-types'
import { channelsOf, PAINTER_GLSL, type MapRegion } from './paint-target'

const VERTEX = /* glsl */ `
  uniform vec4 uRegion;
  varying vec2 vUv;
  void main() {
    vUv = uRegion.xy + uv * uRegion.zw;
    gl_Position = vec4(position.xy, 0.0, 1.0);
  }
`

const FRAGMENT = /* glsl */ `
  ${PAINTER_GLSL}
  uniform sampler2D uImage;
  uniform sampler2D uPattern;
  uniform bool uHasImage;
  uniform bool uIsStacked;
  uniform bool uFlows;
  uniform vec3 uFlow; // The size of a tile in metres, the tiles passed in one drift, and its phase.
  uniform vec4 uColor;
  uniform float uEmission;
  uniform vec3 uPlace; // The centre, and the scale.
  uniform vec4 uSlice; // The least u and v, then the greatest.
  uniform vec3 uCircle; // The centre, and the radius.
  uniform vec2 uMapMetres;
  varying vec2 vUv;

  // How far a glow reaches, in map widths.
  const float HALO = 0.006;

  vec2 inWidths(vec2 shares) {
    return shares * uMapMetres / uMapMetres.x;
  }

  float outsideBox(vec2 least, vec2 greatest) {
    vec2 beyond = inWidths(max(least - vUv, vUv - greatest));
    return max(beyond.x, beyond.y);
  }

  // In map widths, and negative inside.
  float outsideLayer() {
    float place = outsideBox(uPlace.xy - uPlace.z * 0.5, uPlace.xy + uPlace.z * 0.5);
    float circle = length(inWidths(vUv - uCircle.xy)) - uCircle.z;
    return max(max(place, circle), outsideBox(uSlice.xy, uSlice.zw));
  }

  // Two copies of the pattern drift in turns, and each starts over while it is unseen. The turns
  // differ from place to place, so that the whole does not pulse.
  vec4 flowing(vec4 field) {
    vec2 stride = (field.rg / max(field.a, 0.004) * 255.0 - 128.0) / 127.0 * uFlow.y;
    vec2 tile = vUv * uMapMetres / uFlow.x;
    vec2 lead = sin(tile * vec2(2.3, 2.9) / max(1.0, 6.0 * abs(uFlow.y)));
    float phase = fract(uFlow.z + 0.25 * (lead.x + lead.y));
    vec4 first = textureGrad(uPattern, tile - stride * (phase - 0.5), dFdx(tile), dFdy(tile));
    vec4 second = textureGrad(uPattern, tile - stride * (fract(phase + 0.5) - 0.5), dFdx(tile), dFdy(tile));
    return mix(first, second, abs(phase * 2.0 - 1.0)) * field.a;
  }

  // A live frame that has its colours above and its alpha below.
  vec4 unstacked(vec2 uv) {
    float edge = 1.0 / float(textureSize(uImage, 0).y);
    vec2 upper = vec2(uv.x, clamp(uv.y * 0.5, edge, 0.5 - edge));
    float alpha = textureLod(uImage, upper + vec2(0.0, 0.5), 0.0).g;
    return vec4(min(textureLod(uImage, upper, 0.0).rgb, alpha), alpha);
  }

  vec3 blurred(vec2 uv) {
    if (!uHasImage) return vec3(1.0);
    if (uIsStacked) return unstacked(uv).rgb;
    float reach = HALO / uPlace.z;
    float level = log2(reach * float(textureSize(uImage, 0).x));
    vec2 along = vec2(0.6, 0.25) * reach;
    vec2 across = vec2(-along.y, along.x);
    vec4 mean = 0.25 * (
      textureLod(uImage, uv + along, level) + textureLod(uImage, uv - along, level) +
      textureLod(uImage, uv + across, level) + textureLod(uImage, uv - across, level)
    );
    return uFlows ? textureLod(uPattern, uv, 16.0).rgb * mean.a : mean.rgb;
  }

  void main() {
    vec2 uv = (vUv - uPlace.xy) / uPlace.z + 0.5;
    float outside = outsideLayer();
    vec4 color = uHasImage ? texture(uImage, uv) : vec4(1.0);
    if (uIsStacked) color = unstacked(uv);
    if (uFlows) color = flowing(color);
    color *= uColor * clamp(0.5 - outside / dFdx(vUv.x), 0.0, 1.0);

    vec3 halo = vec3(0.0);
    if (uEmission > 1.0) halo = uColor.rgb * blurred(uv) * (1.0 - smoothstep(-HALO, HALO * 2.0, outside));
    paint(color, uEmission, halo);
  }
`

const NO_SLICE = [-1, -1, 2, 2]
const NO_CIRCLE = [0.5, 0.5, 1000]

/** Draws any one layer into the compositor's two textures, with the same shader for all. */
export class LayerPass {
  readonly mapMetres = new Vector2(1, 1)

  private readonly uniforms = {
    uImage: { value: null as Texture | null },
    uPattern: { value: null as Texture | null },
    uHasImage: { value: false },
    uIsStacked: { value: false },
    uFlows: { value: false },
    uFlow: { value: new Vector3() },
    uColor: { value: new Vector4() },
    uEmission: { value: 0 },
    uPlace: { value: new Vector3() },
    uSlice: { value: new Vector4() },
    uCircle: { value: new Vector3() },
    uMapMetres: { value: this.mapMetres },
    uRegion: { value: new Vector4() },
  }

  private readonly quad = fullscreenQuad({
    uniforms: this.uniforms,
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
    glslVersion: GLSL3,
    transparent: true,
    premultipliedAlpha: true,
  })

  draw(
    renderer: WebGLRenderer,
    { layer, source }: ReadyLayer,
    region: MapRegion,
    nowMs: number,
  ): void {
    const texture = (source.stream ?? source).texture
    const { uniforms } = this
    const { x, y, scale } = layer.geometry
    const { color = '#fff', flow } = rendererOf(layer).paint?.(layer, nowMs) ?? {}

    uniforms.uRegion.value.copy(region)
    uniforms.uImage.value = texture ?? null
    uniforms.uPattern.value = source.pattern ?? null
    uniforms.uHasImage.value = texture !== undefined
    uniforms.uIsStacked.value = source.stream?.isStacked ?? false
    uniforms.uFlows.value = flow !== undefined
    uniforms.uColor.value.fromArray(channelsOf(color, layer.opacity))
    uniforms.uEmission.value = layer.emission
    uniforms.uPlace.value.set(x, y, scale)
    uniforms.uSlice.value.fromArray(sliceOf(layer.crop))
    uniforms.uCircle.value.fromArray(circleOf(layer.crop))
    if (flow) uniforms.uFlow.value.fromArray(flow)
    drawQuad(renderer, this.quad)
  }

  dispose(): void {
    disposeQuad(this.quad)
  }
}

function sliceOf(crop: Crop | undefined): number[] {
  if (crop?.type !== 'slice') return NO_SLICE
  const { min_u, min_v, max_u, max_v } = crop.slice
  return [min_u, min_v, max_u, max_v]
}

function circleOf(crop: Crop | undefined): number[] {
  return crop?.type === 'circle' ? [crop.circle.u, crop.circle.v, crop.circle.radius] : NO_CIRCLE
}
