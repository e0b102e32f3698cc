import { BUILDING, FINISH } from '@/lib/render/city/geometry'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { GLAZING_RANGE_M } from './block-vertices'
import { ROOM_LIGHT_GLSL, SOLID_LOOK_GLSL } from './solid.glsl'
import { THINNING_GLSL } from './thinning'

/** For the vertex shader of a point that stands for a building's box. */
const SEEN_BOX = /* glsl */ `
  ${SOLID_LOOK_GLSL}
  uniform vec2 uViewportPixels;
  attribute vec4 extent;
  attribute vec2 span;
  attribute vec3 slope;
  attribute vec2 ${BUILDING};
  attribute vec4 ${FINISH};
  attribute vec4 roofing;
  attribute vec4 glazing;

  vec3 toEye;
  // The normals of the two walls that are seen.
  vec3 end;
  vec3 side;
  float halfLength;
  // In pixels: its middle, and from there to the middles of those walls and of the roof.
  vec2 middle;
  vec2 toEnd;
  vec2 toSide;
  vec2 toRoof;
  Occlusion occlusion;
  Paint paint;
  float haze;
  float glass;

  vec2 onScreen(vec3 world) {
    vec4 clip = project(world);
    return clip.xy / clip.w * uViewportPixels * 0.5;
  }

  void seeBox() {
    toEye = towardsEye(position);
    halfLength = length(extent.xy);
    end = vec3(extent.x, 0.0, extent.y) / halfLength;
    side = vec3(-end.z, 0.0, end.x);
    end *= dot(end, toEye) < 0.0 ? -1.0 : 1.0;
    side *= dot(side, toEye) < 0.0 ? -1.0 : 1.0;
    middle = onScreen(position);
    toEnd = onScreen(position + end * halfLength) - middle;
    toSide = onScreen(position + side * extent.z) - middle;
    toRoof = onScreen(position + UP * extent.w) - middle;
    occlusion = occlusionAt(mapUv(position.xz));
    paint = paintAt(mapUv(position.xz));
    haze = hazeAt(position);
    glass = ${BUILDING}.y > 0.0 ? glazing.x * glazing.y * ${BUILDING}.y / (${BUILDING}.y + 0.8) : 0.0;
  }

  float sunAt(vec3 world, vec3 facing) {
    return sunlight(shadowPoint(world, facing)) * clearOfHills(hillShadeAt(position.xz), world.y);
  }

  // A roof is two slopes that mirror each other, and a flat one two halves.
  struct Slopes {
    vec3 near;
    vec3 far;
    float nearShare; // Of what is seen of it.
  };

  vec3 roofColor(vec3 facing, float sunlit) {
    vec3 light = lightOnSolid(facing, sunlit, occlusion.roofSky * occlusion.roofSky);
    return mix(roofing.rgb * light, uHorizon, haze) * (1.0 - paint.cover) + paint.lit * light + paint.emitted;
  }

  Slopes roofColors() {
    vec3 near = dot(slope.xz, toEye.xz) < 0.0 ? slope * vec3(-1.0, 1.0, -1.0) : slope;
    vec3 far = near * vec3(-1.0, 1.0, -1.0);
    vec3 sunny = dot(near.xz, uSunDirection.xz) < 0.0 ? far : near;
    float sunlit = sunAt(position + UP * extent.w + sunny * min(halfLength, extent.z) * length(slope.xz), sunny);
    vec2 seen = max(vec2(dot(near, toEye), dot(far, toEye)), 1e-4);
    return Slopes(roofColor(near, sunlit), roofColor(far, sunlit), seen.x / (seen.x + seen.y));
  }

  // At some share of its height, just outside its sunny side. That does for all its walls.
  float sunOnWalls(float share) {
    vec3 sunward = normalize(vec3(uSunDirection.x, 0.0, uSunDirection.z + 1e-5));
    float reach = min(halfLength / (abs(dot(sunward, end)) + 1e-3), extent.z / (abs(dot(sunward, side)) + 1e-3));
    return sunAt(position + sunward * reach * 1.2 + UP * extent.w * (share * 2.0 - 1.0), sunward);
  }

  // Without the light of its rooms.
  vec3 wallColor(vec3 facing, float share, float sunlit) {
    float height = extent.w * 2.0 * share;
    vec2 openness = opennessAt(height, occlusion.skyline);
    vec3 own = paintedWall(${FINISH}.rgb, paint);
    vec3 color = own * lightOnSolid(facing, sunlit, 0.3 + 0.7 * openness.x / openness.y) * mix(vec3(1.0), GLASS_TINT, glass);
    #ifdef LAMPS
      vec3 lamps = ${BUILDING}.y > 0.0 ? streetLightNear(position.xz) * exp(height * -0.1) : floodlightOn(facing) * floodlitAt(height);
      color += own * lamps * (1.0 - color);
    #endif
    return mix(color, uHorizon, haze) + paint.emitted * 0.18;
  }

  // Their light, and the share that is lit.
  vec4 rooms() {
    float strength = glass * 2.2 * (1.0 - 0.6 * paint.cover) * (1.0 - haze);
    return vec4(roomColor(${BUILDING}.x, ${BUILDING}.y) * strength, shareOfRoomsLit(${BUILDING}.x));
  }

  // It comes forward to its nearest foot, or the ground would hide its lower half.
  vec4 projectedBox() {
    float along = dot(extent.xy, toEye.xz) / halfLength;
    float forward = span.x * along + span.y * abs(along) + dot(side * extent.z - UP * extent.w, toEye);
    return project(position + toEye * forward);
  }

  const vec4 NOWHERE = vec4(0.0, 0.0, 2.0, 1.0);

  // Whether a point of some size lies wholly in the black corners of a round picture.
  bool isPastRim(float size) {
    #ifdef ROUND
      return length(middle) > uViewportPixels.y * 0.5 + size;
    #else
      return false;
    #endif
  }
`

/** A building of a few pixels, as a square that covers as much as it does, in its average colour. */
export const DOTS: SurfaceShader = {
  shared: 'flat varying vec3 vColor;',
  vertex: /* glsl */ `
    ${SEEN_BOX}
    ${THINNING_GLSL}

    float spanned(vec2 a, vec2 b) {
      return 4.0 * abs(a.x * b.y - a.y * b.x) + 1e-6;
    }

    void main() {
      seeBox();
      vec3 areas = vec3(spanned(toEnd, toSide) * step(0.0, toEye.y), spanned(toSide, toRoof), spanned(toEnd, toRoof));
      float area = areas.x + areas.y + areas.z;
      // What shows of a wall among others is its upper part.
      float sunlit = sunOnWalls(0.62);
      vec3 walls = mix(wallColor(side, 0.62, sunlit), wallColor(end, 0.62, sunlit), areas.y / (areas.y + areas.z));
      #ifdef LAMPS
        vec4 lit = rooms();
        walls += lit.rgb * lit.a * 0.6 * (1.0 - walls);
      #endif
      Slopes roof = roofColors();
      vColor = mix(walls, mix(roof.far, roof.near, roof.nearShare), areas.x / area);
      float sizeM = 2.0 * max(halfLength, max(extent.z, extent.w));
      if (!isOrthographic) area *= thinnedArea(sizeM, distance(cameraPosition, position) * uPixelAngle);
      gl_PointSize = sqrt(area);
      // No point is smaller than a pixel, so of those that should be, only some are drawn.
      gl_Position = area <= fract(${BUILDING}.x * 113.0) || isPastRim(gl_PointSize) ? NOWHERE : projectedBox();
    }
  `,
  fragment: 'void main() { gl_FragColor = vec4(vColor, 1.0); }',
}

/**
 * A small box, drawn inside one point. Its outline is where three bands cross, one along each of its
 * axes, and in each band a line through its nearest top corner parts two faces.
 */
export const SPRITES: SurfaceShader = {
  cutOut: true,
  shared: /* glsl */ `
    // How far across each band a pixel is, for each step of gl_PointCoord, and at its origin.
    flat varying vec3 vAcrossX;
    flat varying vec3 vAcrossY;
    flat varying vec3 vAcross;
    flat varying vec3 vHalfWidths;
    flat varying vec3 vCorner;
    flat varying vec3 vNearSlope;
    flat varying vec3 vFarSlope;
    flat varying vec2 vRidge; // Whether it runs in the second band, and where across its band.
    flat varying vec3 vEndTop;
    flat varying vec3 vEndFoot;
    flat varying vec3 vSideTop;
    flat varying vec3 vSideFoot;
    #ifdef LAMPS
      flat varying vec4 vRooms;
      flat varying vec4 vCells; // The bays of the end and of the side, the storeys, and the first bay.
    #endif
  `,
  vertex: /* glsl */ `
    ${SEEN_BOX}

    vec2 normalOf(vec2 axis, vec2 towards) {
      vec2 across = normalize(vec2(-axis.y, axis.x) + 1e-5);
      return dot(across, towards) < 0.0 ? -across : across;
    }

    void main() {
      seeBox();
      mat3x2 bands = mat3x2(normalOf(toEnd, toRoof - toSide), normalOf(toSide, toRoof - toEnd), normalOf(toRoof, toEnd - toSide));
      vHalfWidths = abs(toEnd * bands) + abs(toSide * bands) + abs(toRoof * bands);
      vCorner = (toEnd + toSide + toRoof) * bands;
      vec2 reach = abs(toEnd) + abs(toSide) + abs(toRoof);
      float size = max(reach.x, reach.y) * 2.0 + 1.0;

      // A point whose middle is off the screen may be dropped whole, so it stays on it.
      vec4 clip = projectedBox();
      vec2 kept = clamp(middle, 0.5 - uViewportPixels * 0.5, uViewportPixels * 0.5 - 0.5);
      gl_Position = distance(kept, middle) > size || isPastRim(size) ? NOWHERE : vec4(kept / uViewportPixels * 2.0 * clip.w, clip.zw);
      gl_PointSize = size;
      vAcrossX = vec2(size, 0.0) * bands;
      vAcrossY = vec2(0.0, -size) * bands;
      vAcross = (kept - middle + vec2(-0.5, 0.5) * size) * bands;

      Slopes roof = roofColors();
      vNearSlope = roof.near;
      vFarSlope = roof.far;
      // The eaves are lower than the box's top.
      bool isAcross = abs(dot(slope, end)) > abs(dot(slope, side));
      float drop = min(length(slope.xz) / slope.y * (isAcross ? halfLength : extent.z) * 0.5 / extent.w, 1.0);
      vCorner.xy -= (toRoof * bands).xy * drop * (isAcross ? vec2(0.0, 1.0) : vec2(1.0, 0.0));
      vec2 ridges = mix(vCorner.xy, vHalfWidths.xy, roof.nearShare) + step(0.99, roof.nearShare);
      vRidge = isAcross ? vec2(1.0, ridges.y) : vec2(0.0, ridges.x);
      vec2 sunlit = vec2(sunOnWalls(0.8), sunOnWalls(0.25));
      vEndTop = wallColor(end, 0.8, sunlit.x);
      vEndFoot = wallColor(end, 0.25, sunlit.y);
      vSideTop = wallColor(side, 0.8, sunlit.x);
      vSideFoot = wallColor(side, 0.25, sunlit.y);
      #ifdef LAMPS
        vRooms = rooms();
        vCells = vec4(vec3(extent.z, halfLength, extent.w) * 2.0 / (glazing.wwz * ${GLAZING_RANGE_M}.0), firstBayOf(${BUILDING}.x, side));
      #endif
    }
  `,
  fragment: /* glsl */ `
    uniform float uLeastCover;
    #ifdef LAMPS
      ${ROOM_LIGHT_GLSL}
    #endif

    void main() {
      vec3 across = vAcross + vAcrossX * gl_PointCoord.x + vAcrossY * gl_PointCoord.y;
      vec3 inside = clamp(vHalfWidths - abs(across) + 0.5, 0.0, 1.0);
      float cover = min(inside.x, min(inside.y, inside.z));
      if (cover < uLeastCover) discard;

      // Pixels under the top of the side and of the end, and away from the corner between them.
      vec3 under = vCorner - across;
      vec3 spans = vHalfWidths + vCorner + 1e-3;
      vec3 shares = clamp(under + 0.5, vec3(0.0), min(spans, 1.0));
      bool isSide = under.z > 0.0;
      float down = isSide ? under.x / spans.x : under.y / spans.y;
      float foot = clamp(down * 1.8 - 0.36, 0.0, 1.0);
      vec3 wall = mix(mix(vEndTop, vEndFoot, foot), mix(vSideTop, vSideFoot, foot), shares.z);
      #ifdef LAMPS
        vec2 perPixel = isSide ? vCells.yz / spans.zx : vCells.xz / vec2(vHalfWidths.z * 2.0 - spans.z + 2e-3, spans.y);
        vec2 bays = vec2(vCells.w + under.z * perPixel.x, down * vCells.z);
        wall += vRooms.rgb * roomLight(bays, perPixel, vRooms.w) * (1.0 - wall);
      #endif
      vec3 roof = mix(vNearSlope, vFarSlope, clamp(mix(across.x, across.y, vRidge.x) - vRidge.y + 0.5, 0.0, 1.0));
      gl_FragColor = vec4(mix(roof, wall, max(shares.x, shares.y)), cover);
    }
  `,
}
