import type { SurfaceShader } from './surface.glsl'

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

    // Crossing wave trains, which flatten where they would be finer than the pixels.
    vec3 waterNormal(vec2 at, float pixel) {
      vec2 bent = at + 5.0 * sin(at.yx * vec2(0.071, 0.053)) + 14.0 * sin(at.yx * 0.017);
      vec2 swell = sin(vec2(dot(bent, vec2(0.21, 0.09)), dot(bent, vec2(-0.07, 0.27))));
      vec2 chop = sin(vec2(dot(bent, vec2(0.83, -0.5)), dot(bent, vec2(0.4, 1.1))) + swell.yx * 2.0);
      vec2 slope = swell * 0.022 / (1.0 + pixel * 0.3) + chop * 0.045 / (1.0 + pixel * pixel);
      return normalize(vec3(slope.x, 1.0, slope.y));
    }

    vec3 reflection(float sunlit, float pixel) {
      vec3 eye = towardsEye(vWorld);
      vec3 mirrored = reflect(-eye, waterNormal(vWorld.xz, pixel));
      float grazing = 1.0 - eye.y;
      float glint = pow(max(dot(mirrored, uSunDirection), 0.0), 90.0);
      vec3 sky = skyColor(vec3(mirrored.x, abs(mirrored.y) * 0.55, mirrored.z));
      vec3 color = sky * (0.5 + 0.7 * grazing * grazing) + uSunLight * glint * sunlit * 0.3;

      // Lamps on the far bank draw streaks towards the eye.
      if (uLamps > 0.0) {
        vec2 away = mirrored.xz / (mirrored.y + 0.15) * 6.0;
        color += 0.3 * lampsNear(vWorld.xz + away) + 0.22 * lampsNear(vWorld.xz + away * 2.2);
        color += 0.14 * lampsNear(vWorld.xz + away * 3.8);
      }
      return color;
    }

    void main() {
      vec2 uv = mapUv(vWorld.xz);
      float pixel = length(fwidth(vWorld.xz));
      Site site = siteAt(uv);
      float sunlit = sunlight(vShadow);
      vec3 light = illumination(UP, sunlit, site.groundSky * site.groundSky);
      // The basemap is dark so that it reads unlit. In shade it would be black.
      vec3 color = texture(uBasemap, uv).rgb * 1.3;

      vec3 shine = vec3(0.0);
      if (uLamps > 0.0) shine = texture(uLights, uv).rgb * uLamps * uLamps * uLamps * 0.75;
      if (site.water > 0.0) {
        color *= 1.0 - 0.45 * site.water;
        shine += reflection(sunlit, pixel) * site.water * mix(site.groundSky, 1.0, 0.4);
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

export const SKY: SurfaceShader = {
  shared: 'varying vec2 vScreen;',
  vertex: /* glsl */ `
    void main() {
      vScreen = position.xy;
      gl_Position = vec4(position.xy, 1.0, 1.0);
    }
  `,
  fragment: /* glsl */ `
    float stars(vec3 direction) {
      vec2 chart = direction.xz / (1.0 + abs(direction.y)) * 42.0;
      vec2 cell = floor(chart);
      vec2 star = cell + 0.2 + 0.6 * vec2(hash(cell), hash(cell + 71.0));
      float radius = max(length(fwidth(chart)) * 0.7, 0.035);
      float brightness = pow(hash(cell + 19.0), 9.0);
      return brightness * (1.0 - smoothstep(0.0, radius, distance(chart, star)));
    }

    // A pool of light on the floor around the plinth.
    vec3 floorLight(vec3 direction) {
      vec2 onFloor = cameraPosition.xz - direction.xz * cameraPosition.y / direction.y;
      float away = length(max(abs(onFloor) - uMapSize * 0.5, 0.0)) / uMapSize.x;
      return uHorizon * 0.2 * exp(-away * 4.0) * smoothstep(-0.04, 0.07, away);
    }

    vec3 sunDisc(vec3 direction) {
      float angle = distance(direction, uSunDirection);
      float glare = 1.0 - smoothstep(0.009, 0.014, angle) + 0.35 * exp(-angle * 18.0);
      return min(uSunLight, 1.0) * glare * smoothstep(0.0, 0.004, direction.y);
    }

    void main() {
      vec3 direction = rayThrough(vScreen);
      vec3 color = skyColor(direction);
      color += direction.y < -0.001 ? floorLight(direction) : sunDisc(direction);
      float darkness = 1.0 - smoothstep(-0.2, -0.02, uSunDirection.y);
      if (darkness > 0.0) color += stars(direction) * darkness * smoothstep(0.03, 0.3, direction.y);
      // Without dither, a dark gradient shows its steps when it is ten metres wide.
      gl_FragColor = vec4(color + (hash(gl_FragCoord.xy) - 0.5) / 255.0, 1.0);
    }
  `,
}
