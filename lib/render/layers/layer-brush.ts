import { GLSL3, Vector3, Vector4, type Texture } from 'three'
import type { Crop } from '@/lib/protocol/layer'
import { sheet, type Sheet } from '@/lib/render/sheet'
import type { ReadyLayer } from './layer-loader'

const FRAGMENT = /* glsl */ `
  uniform sampler2D uImage;
  uniform bool uHasImage;
  uniform vec4 uColor;
  uniform float uEmission;
  uniform vec3 uPlace; // The centre, and the scale.
  uniform vec4 uSlice; // The least u and v, then the greatest.
  uniform vec3 uCircle; // The centre, and the radius.
  uniform float uMapShape; // Height over width.
  varying vec2 vUv;
  layout(location = 0) out vec4 lit;
  layout(location = 1) out vec4 emitted;

  // How far a glow reaches, in map widths.
  const float HALO = 0.006;

  float outsideBox(vec2 least, vec2 greatest) {
    vec2 beyond = max(least - vUv, vUv - greatest) * vec2(1.0, uMapShape);
    return max(beyond.x, beyond.y);
  }

  // In map widths, and negative inside.
  float outsideLayer() {
    float place = outsideBox(uPlace.xy - uPlace.z * 0.5, uPlace.xy + uPlace.z * 0.5);
    float circle = length((vUv - uCircle.xy) * vec2(1.0, uMapShape)) - uCircle.z;
    return max(max(place, circle), outsideBox(uSlice.xy, uSlice.zw));
  }

  vec3 blurred(vec2 uv) {
    if (!uHasImage) return uColor.rgb;
    float reach = HALO / uPlace.z;
    float level = log2(reach * float(textureSize(uImage, 0).x));
    vec2 along = vec2(0.6, 0.25) * reach;
    vec2 across = vec2(-along.y, along.x);
    return uColor.rgb * 0.25 * (
      textureLod(uImage, uv + along, level) + textureLod(uImage, uv - along, level) +
      textureLod(uImage, uv + across, level) + textureLod(uImage, uv - across, level)
    ).rgb;
  }

  void main() {
    vec2 uv = (vUv - uPlace.xy) / uPlace.z + 0.5;
    float outside = outsideLayer();
    vec4 color = uColor * clamp(0.5 - outside / dFdx(vUv.x), 0.0, 1.0);
    if (uHasImage) color *= texture(uImage, uv);

    float own = min(uEmission, 1.0);
    lit = vec4(color.rgb * (1.0 - own), color.a);
    emitted = vec4(color.rgb * own, color.a);

    if (uEmission > 1.0) {
      float glow = 1.0 - 1.0 / uEmission;
      vec3 halo = blurred(uv) * (1.0 - smoothstep(-HALO, HALO * 2.0, outside));
      float whiteHeat = dot(color.rgb, vec3(0.1)) * glow;
      emitted.rgb += (halo * 0.9 + whiteHeat) * glow;
    }
  }
`

const NO_SLICE = [-1, -1, 2, 2]
const NO_CIRCLE = [0.5, 0.5, 1000]

/** Draws any one layer into the compositor's two textures, with the same shader for all. */
export class LayerBrush {
  private readonly uniforms = {
    uImage: { value: null as Texture | null },
    uHasImage: { value: false },
    uColor: { value: new Vector4() },
    uEmission: { value: 0 },
    uPlace: { value: new Vector3() },
    uSlice: { value: new Vector4() },
    uCircle: { value: new Vector3() },
    uMapShape: { value: 1 },
  }

  readonly sheet: Sheet = sheet({
    uniforms: this.uniforms,
    fragmentShader: FRAGMENT,
    glslVersion: GLSL3,
    transparent: true,
    premultipliedAlpha: true,
  })

  dip({ layer, source }: ReadyLayer, mapShape: number): void {
    const { uniforms } = this
    const { x, y, scale } = layer.geometry
    const [red = 1, green = 1, blue = 1, alpha = 1] =
      layer.type === 'color' ? channelsOf(layer.color) : []

    uniforms.uImage.value = source.texture ?? null
    uniforms.uHasImage.value = source.texture !== undefined
    uniforms.uColor.value.set(red, green, blue, 1).multiplyScalar(alpha * layer.opacity)
    uniforms.uEmission.value = layer.emission
    uniforms.uPlace.value.set(x, y, scale)
    uniforms.uSlice.value.fromArray(sliceOf(layer.crop))
    uniforms.uCircle.value.fromArray(circleOf(layer.crop))
    uniforms.uMapShape.value = mapShape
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

/** Reads #rgb, #rrggbb or #rrggbbaa as numbers from 0 to 1. */
function channelsOf(color: string): number[] {
  const digits = color.length === 4 ? color.replace(/\w/g, '$&$&') : color
  return (digits.match(/\w\w/g) ?? []).map((pair) => parseInt(pair, 16) / 255)
}
