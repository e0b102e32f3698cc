import { TAGS } from './markings'
import { FIELD_REACH } from './outlines'
import { FIELD_SIDE, LEVEL_REACH, MARKING_GLSL, SHEETS, WAVE_M } from './street-fields'

/** Reading the fields of `StreetFields`. */
const FIELDS_GLSL = /* glsl */ `
  uniform mediump sampler2DArray uStreets;
  uniform vec2 uStreetMiddles[4];

  // In metres from the eye: where the finest level ends. Each of the others reaches twice as far.
  const float FINEST_REACH = float(${LEVEL_REACH / 2});

  struct Field {
    vec3 at; // In the first sheet of its level.
    float texelM;
  };

  Field fieldAt(vec2 place, float range) {
    #ifdef ON_DECKS
      vec4 level = vec4(uStreetMiddles[2], 1.0, 2.0);
    #else
      vec4 level = range < FINEST_REACH ? vec4(uStreetMiddles[0], 0.5, 0.0)
        : range < FINEST_REACH * 2.0 ? vec4(uStreetMiddles[1], 1.0, 1.0)
        : vec4(uStreetMiddles[3], 2.0, 3.0);
    #endif
    vec2 uv = (place - level.xy) / (level.z * ${FIELD_SIDE}.0) + 0.5;
    return Field(vec3(uv, level.w * ${SHEETS}.0), level.z);
  }

  #define decoded(value, field) (((value) - 0.5) * (field.texelM * ${FIELD_REACH * 2}.0))

  // The share of a pixel in which a distance is above zero.
  #define inside(metres) clamp((metres) / (fwidth(metres) + 0.004) + 0.5, 0.0, 1.0)

  // The share of a pixel that a line covers. One that is thinner than the pixel fades.
  float lineCover(float offset, float halfWidth, float pixel) {
    return clamp((halfWidth - abs(offset)) / pixel + 0.5, 0.0, min(halfWidth * 2.0 / pixel, 1.0));
  }
`

const MARKINGS_GLSL = /* glsl */ `
  ${MARKING_GLSL}
  const vec3 ROAD_PAINT = vec3(0.86, 0.86, 0.83);
  const vec3 STEEL = vec3(0.66, 0.68, 0.72);
  const vec3 SLEEPER = vec3(0.47, 0.43, 0.39);

  // Its colour, and how much of the pixel it covers. \`road\` is metres inside the kerb.
  vec4 markingAt(Field field, float road, float pixelM) {
    vec3 at = field.at + vec3(0.0, 0.0, 2.0);
    vec4 mark = texture(uStreets, at);
    // Between two markings, or at the rim of one, the texels around disagree and mean nothing.
    float code = texelFetch(uStreets, ivec3(at.xy * ${FIELD_SIDE}.0, min(at.z, 8.0)), 0).a;
    float isSound = step(abs(code - mark.a), 0.0004);
    float kind = floor(code * ${255 / TAGS} + 0.01);

    vec2 place = decoded(mark.xy, field);
    float across = abs(place.x);
    float pixel = clamp(fwidth(place.x), 0.004, pixelM);
    float along = atan(mark.z - 0.5, mark.y - 0.5) * ${WAVE_M / (2 * Math.PI)};
    float alongPixel = clamp(length(fwidth(mark.yz)) * ${WAVE_M / Math.PI}, 0.004, pixelM);

    bool isTrack = kind >= MARK_tram;
    vec2 line = isTrack ? vec2(0.74, 0.04)
      : kind == MARK_zebra ? vec2(0.0, 1.5)
      : kind == MARK_stopLine ? vec2(0.0, 0.2)
      : vec2(kind == MARK_doubleLine ? 0.14 : 0.0, 0.065);
    float cover = lineCover(across - line.x, line.y, pixel);

    float period = kind == MARK_zebra ? 1.0 : ${WAVE_M / 12};
    float bars = lineCover((fract(along / period + 0.5) - 0.5) * period, period * 0.24, alongPixel);
    bars = mix(bars, 0.48, smoothstep(0.3, 0.6, alongPixel / period));
    float ends = clamp(place.y / clamp(fwidth(place.y), 0.004, pixelM) + 0.5, 0.0, 1.0);
    float onRoad = clamp((road - 0.3) / pixelM + 0.5, 0.0, 1.0);

    vec4 marking = vec4(ROAD_PAINT, cover * onRoad * (kind == MARK_zebra ? bars : ends));
    if (isTrack) {
      float bed = kind == MARK_rail && road < 0.0 ? bars * lineCover(across, 1.2, pixel) : 0.0;
      float groove = lineCover(across - 0.68, 0.025, pixel);
      vec3 under = mix(SLEEPER, vec3(0.1), groove / (groove + bed + 1e-4));
      float all = max(cover, max(bed, groove));
      marking = vec4(mix(under, STEEL, cover / (all + 1e-4)), all);
    }
    marking.a *= isSound * min(kind, 1.0);
    return marking;
  }
`

const MATERIALS_GLSL = /* glsl */ `
  const vec3 ASPHALT = vec3(0.315, 0.33, 0.365);
  const vec3 PAVING = vec3(0.53, 0.525, 0.52);
  const vec3 KERB = vec3(0.66, 0.655, 0.64);
  const vec3 COBBLES = vec3(0.45, 0.43, 0.42);
  const vec3 GRAVEL = vec3(0.52, 0.49, 0.42);
  const vec3 LAWN = vec3(0.21, 0.345, 0.25);
  const vec3 BANK = vec3(0.27, 0.29, 0.32);
  const vec3 SHALLOWS = vec3(0.125, 0.33, 0.49);
  // As the basemap paints them, times its gain. They take over with distance.
  const vec3 MAPPED_ROAD = vec3(0.41, 0.455, 0.525);
  const vec3 MAPPED_PAVEMENT = vec3(0.34, 0.37, 0.42);

  // Courses of slabs or of cobbles, as a factor on their colour. It is 1 where pixels are too coarse.
  float stonework(vec2 place, float cobbled, vec2 wobble) {
    vec2 size = cobbled > 0.5 ? vec2(0.22, 0.15) : vec2(0.9, 0.6);
    vec2 pixel = fwidth(place) / size + 0.002;
    vec2 at = place / size + wobble * (0.16 * cobbled);
    at.x += floor(at.y) * 0.37 + cobbled * 0.25 * sin(at.x * 1.7 + floor(at.y) * 2.3);
    vec2 toJoint = 0.5 - abs(fract(at) - 0.5);
    // A cobble is worn round, and darker towards its rim.
    float crown = (sqrt(toJoint.x * toJoint.y) - 0.22) * cobbled * clamp(1.0 - max(pixel.x, pixel.y) * 2.0, 0.0, 1.0);
    float width = mix(0.014, 0.075, cobbled);
    vec2 joints = clamp((width - toJoint) / pixel + 0.5, vec2(0.0), min(width * 2.0 / pixel, 1.0));
    joints = (joints - width * 2.0) * clamp(1.3 - pixel * 2.2, 0.0, 1.0);
    float tone = (hash(floor(at)) - 0.5) * clamp(1.2 - max(pixel.x, pixel.y), 0.0, 1.0);
    return 1.0 + tone * mix(0.11, 0.3, cobbled) + crown * 0.6 - (joints.x + joints.y) * mix(0.4, 0.22, cobbled);
  }
`

/** Defines `layStreets`, for fragment shaders. With `ON_DECKS`, it lays those of bridges. */
export const STREET_GLSL = /* glsl */ `
  uniform bool uHasStreets;
  // How much they show at all, how far they reach in metres, and 1 if only the roads are known.
  uniform vec3 uStreetView;
  ${FIELDS_GLSL}
  ${MARKINGS_GLSL}
  ${MATERIALS_GLSL}

  const float KERB_M = 0.13;
  const float QUAY_M = 0.9;

  // Replaces what the basemap and the lights say of a spot. It returns how much the spot shines with rain.
  float layStreets(vec3 world, inout vec3 color, inout float water, inout vec3 lamps) {
    vec3 sight = world - cameraPosition;
    float range = length(sight);
    vec2 toRim = uMapSize * 0.5 - abs(world.xz);
    float share = uStreetView.x * smoothstep(0.0, 1.0, 2.0 - 2.0 * range / uStreetView.y);
    share *= clamp(min(toRim.x, toRim.y) / 40.0 - 0.1, 0.0, 1.0);
    float close = smoothstep(0.0, 1.0, 1.7 - range * (0.85 / FINEST_REACH));
    float pixelM = length(fwidth(world.xz)) + 0.004;

    Field field = fieldAt(world.xz, range);
    // Metres inside the road, the pavement, the water and the green.
    vec4 edges = decoded(texture(uStreets, field.at), field);
    vec4 surfaces = texture(uStreets, field.at + vec3(0.0, 0.0, 1.0));
    #ifdef ON_DECKS
      // A deck is paved from parapet to parapet.
      edges.y = 2.0;
    #endif
    vec4 covers = inside(edges);
    vec3 grounds = inside(decoded(surfaces.xyz, field));
    float isBallast = 0.0;
    #ifdef ON_DECKS
      isBallast = grounds.z;
    #endif
    vec4 stains = noise(world.xz / 61.0);
    vec4 grain = noise(world.xz / 2.3 + stains.zw * 0.25);
    // From afar it would show that it repeats.
    grain /= 1.0 + range * range / 3000.0;

    // Where only roads are known, the blurred edges of the basemap are made sharp.
    float greenness = color.g - color.b;
    vec2 mapped = inside(vec2(water - 0.5, greenness * 8.0));
    covers.zw = mix(covers.zw, mapped, uStreetView.z);
    covers.xy *= 1.0 - covers.z * uStreetView.z;

    // Roads and water lie lower. Where the ray leaves them on its way down, it meets a kerb or a quay.
    float isRoad = step(0.0, edges.x);
    float dropM = min(mix(QUAY_M, KERB_M, isRoad) / max(-sight.y, 0.1), mix(16.0, 1.6, isRoad) / range);
    vec2 further = sight.xz * (dropM / (field.texelM * ${FIELD_SIDE}.0));
    vec4 below = decoded(texture(uStreets, field.at + vec3(further, 0.0)), field);
    vec2 faces = inside(-below.xz) * close;

    float rough = grain.x * 0.05 + stains.x * 0.07;
    vec3 land = mix(color, BANK, min(water * 3.0, 1.0));
    vec3 green = mix(LAWN, land, smoothstep(0.02, 0.05, land.g - land.b) * 0.6);
    green *= 1.0 + close * (vec3(0.2, 0.16, 0.0) + grain.y * 0.24 + stains.y * vec3(0.25, 0.12, 0.05));
    vec3 laid = mix(land * (1.0 + close * (0.22 + rough * 2.0)), green, covers.w);
    laid = mix(laid, ASPHALT * (0.92 + rough * 2.0), grounds.z);
    laid = mix(laid, GRAVEL * (0.88 + close * 0.12 + rough + grain.z * 0.1), grounds.y);

    float stones = stonework(world.xz, grounds.x, grain.zw);
    vec3 paving = mix(MAPPED_PAVEMENT, mix(PAVING, COBBLES, grounds.x * 0.7), close) * (stones + rough * 0.7);
    float sheer = 1.0 - uStreetView.z;
    #ifdef HILLS
      // Hills bring their own banks.
      sheer = 0.0;
    #endif
    float wet = covers.z * (1.0 - faces.y * sheer) * (1.0 - max(covers.x, covers.y));
    float coping = lineCover(edges.z, 0.5, fwidth(edges.z) + 0.004) * (1.0 - grounds.y) * sheer;
    laid = mix(laid, KERB * (0.85 + rough), coping * close);
    laid = mix(laid, KERB * (0.42 + rough * 2.0), covers.z);
    float isOpen = smoothstep(0.9, 1.0, water) * smoothstep(0.0, 0.2, color.b - color.r);
    laid = mix(laid, mix(SHALLOWS, color, isOpen), wet);
    laid = mix(laid, paving, covers.y * (1.0 - isBallast));

    float roadPixel = fwidth(edges.x) + 0.004;
    float isKerbed = clamp(edges.y * 2.0, 0.0, 1.0) * close;
    laid = mix(laid, KERB * (1.0 + rough), lineCover(edges.x, 0.24, roadPixel) * isKerbed);
    vec3 road = mix(ASPHALT, COBBLES * stones, grounds.x) * (1.0 + rough + stains.z * 0.05);
    road = mix(MAPPED_ROAD, road * (1.0 - 0.2 * clamp(1.0 - below.x * 2.2, 0.0, 1.0) * isKerbed), close);
    laid = mix(laid, mix(road, KERB * 0.62, faces.x * isKerbed), covers.x);

    vec4 marking = markingAt(field, edges.x, pixelM);
    laid = mix(laid, marking.rgb, marking.a * close * (0.86 + grain.w * 0.2));

    #ifdef LAMPS
      float lit = uLamps * uLamps * uLamps;
      float pools = surfaces.a * (3.1 - surfaces.a * 1.5) * lit;
      // Some light from windows and far lamps reaches the middle of any square.
      vec3 glow = (laid + 0.08) * (vec3(1.0, 0.76, 0.46) * (pools + covers.y * 0.06 * lit) + min(lamps, 0.25) * 0.6);
      lamps = mix(lamps, glow * (1.0 - wet * 0.9), close * share);
    #endif
    color = mix(color, laid, share);
    water = mix(water, wet, share);

    float gloss = 0.0;
    #ifdef RAIN
      float puddles = smoothstep(0.1, 0.3, stains.w + grain.x * 0.06 + (1.0 - stones) * 0.8);
      float hard = max(max(covers.x, covers.y), grounds.z) * uRain * share;
      color *= 1.0 - hard * (0.28 + 0.2 * puddles);
      lamps *= 1.0 - hard * (0.45 + 0.25 * puddles);
      gloss = hard * (0.4 + 0.55 * puddles);
    #endif
    return gloss;
  }
`
