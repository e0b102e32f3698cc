import type { SurfaceShader } from './surface.glsl'
import { WATER_GLSL } from './water.glsl'

// Nothing stands below the ground, so it is drawn behind everything and never fights for depth.
const BEHIND_ALL = 'gl_Position.z = max(gl_Position.z, gl_Position.w * 0.99999);'

const TRIM = 'const vec3 TRIM = vec3(0.45, 0.35, 0.22);'

export const GROUND: SurfaceShader = {
  shared: /* glsl */ `
    ${TRIM}
    varying vec3 vWorld;
    varying vec3 vShadow;
    varying float vHaze;
  `,
  vertex: /* glsl */ `
    void main() {
      vWorld = position;
      vShadow = shadowPoint(position, UP);
      vHaze = hazeAt(position);
      gl_Position = project(position);
      ${BEHIND_ALL}
    }
  `,
  fragment: /* glsl */ `
    uniform sampler2D uBasemap;
    ${WATER_GLSL}

    void main() {
      vec2 uv = mapUv(vWorld.xz);
      Site site = siteAt(uv);
      float sunlit = sunlight(vShadow);
      vec3 light = illumination(UP, sunlit, site.groundSky * site.groundSky);
      // The basemap is dark so that it reads unlit. In shade it would be black.
      vec3 color = texture(uBasemap, uv).rgb * 1.3;

      vec3 shine = vec3(0.0);
      if (uLamps > 0.0) shine = texture(uLights, uv).rgb * uLamps * uLamps * uLamps * 0.75;
      if (site.water > 0.0) {
        color *= 1.0 - 0.45 * site.water;
        shine += reflection(vWorld, sunlit) * site.water * mix(site.groundSky, 1.0, 0.4);
      }
      gl_FragColor = finish(color, paintAt(uv), light, shine, vHaze);

      // The plinth's trim runs all the way round, so that the far edge looks finished too.
      vec2 inside = (uMapSize * 0.5 - abs(vWorld.xz)) / max(fwidth(vWorld.xz) * 1.6, 2.0);
      float trim = isOrthographic ? 0.0 : 1.0 - smoothstep(0.4, 1.0, min(inside.x, inside.y));
      gl_FragColor.rgb = mix(gl_FragColor.rgb, TRIM, trim);
    }
  `,
}

/** The sides of the slab that the model stands on. */
export const PLINTH: SurfaceShader = {
  shared: /* glsl */ `
    ${TRIM}
    varying vec3 vLight;
    varying float vHeight;
  `,
  vertex: /* glsl */ `
    void main() {
      vLight = illumination(normal, 1.0, 1.0);
      vHeight = uv.y;
      gl_Position = project(position);
      ${BEHIND_ALL}
    }
  `,
  fragment: /* glsl */ `
    void main() {
      float edge = fwidth(vHeight);
      float trim = smoothstep(0.93 - edge, 0.93 + edge, vHeight);
      vec3 body = vec3(0.17, 0.18, 0.22) * (0.4 + 0.6 * vHeight) * (vLight + 0.2);
      gl_FragColor = vec4(mix(body, TRIM, trim), 1.0);
    }
  `,
}
