import {
  BUILDING_KINDS,
  BUILDING_MATERIALS,
  type BuildingKind,
  type BuildingMaterial,
} from '@/lib/protocol/finish'

const anyOf = (part: string, numbers: number[]): string =>
  `(${numbers.map((number) => `vStyle.${part} == ${number}.0`).join(' || ')})`
const isKind = (...kinds: BuildingKind[]): string =>
  anyOf(
    'x',
    kinds.map((kind) => BUILDING_KINDS.indexOf(kind)),
  )
/** A test in GLSL, for near walls and roofs. */
export const isMaterial = (...materials: BuildingMaterial[]): string =>
  anyOf(
    'y',
    materials.map((material) => BUILDING_MATERIALS.indexOf(material)),
  )

/** Where on a wall a pixel is, and what is cut into the wall there. */
const OPENINGS = /* glsl */ `
  struct WallSpot {
    vec2 at; // In metres from the middle of its bay, and from the floor of its storey.
    vec2 pixel; // In metres.
    float overGround;
    float floorOverGround; // Of its storey, in the middle of its bay.
    float lot; // From 0 to 1, for each bay of each storey.
    vec3 view; // Along the wall, up, and into it.
  };

  struct Opening {
    vec2 middle;
    vec2 reach; // Half its width and height.
    float arch; // The radius of its upper corners.
    float depth;
    vec2 bars; // From one glazing bar to the next.
    float door; // 1 for a leaf of wood or steel.
    float shop; // 1 for a shop's front or a lobby.
    float sill;
  };

  float stripe(float at, float from, float to, float pixel) {
    return clamp((min(at + pixel * 0.5, to) - max(at - pixel * 0.5, from)) / pixel, 0.0, 1.0);
  }

  // The share of the pixel that is inside an opening, if that were wider by some margin.
  float within(Opening hole, vec2 at, float margin, vec2 pixel) {
    vec2 away = at - hole.middle;
    vec2 inside = clamp((hole.reach + margin - abs(away)) / pixel + 0.5, 0.0, 1.0);
    float fromArch = length(max(vec2(abs(away.x), away.y) - hole.reach + hole.arch, 0.0));
    return inside.x * inside.y * clamp((hole.arch + margin - fromArch) / pixel.y + 0.5, step(hole.arch, 0.0), 1.0);
  }

  // The share of the pixel on lines of some width, one at each whole step.
  vec2 ruled(vec2 at, vec2 width, vec2 pixel) {
    vec2 sharp = clamp((width * 0.5 - abs(fract(at + 0.5) - 0.5)) / pixel + 0.5, vec2(0.0), min(width / pixel, 1.0));
    return mix(sharp, width, clamp(pixel * 3.0 - 0.8, 0.0, 1.0));
  }

  WallSpot wallSpot(vec2 pixel) {
    vec2 at = vec2(fract(vBays.x) - 0.5, 1.0 - fract(vBays.y)) * vGrid.xy;
    float overGround = vOpenness.x - 2.0;
    float floorOverGround = overGround - at.y;
    #ifdef HILLS
      // The ground slopes along the wall, but a bay has either a door or a window.
      vec2 bays = vec2(dFdx(vBays.x), dFdy(vBays.x));
      float level = overGround + vBays.y * vGrid.y;
      floorOverGround -= (fract(vBays.x) - 0.5) * dot(vec2(dFdx(level), dFdy(level)), bays) / (dot(bays, bays) + 1e-12);
    #endif
    vec3 view = normalize(vFromEye);
    view = vec3(dot(view.xz, vec2(-vNormal.z, vNormal.x)), view.y, max(-dot(view, vNormal), 0.02));
    return WallSpot(at, pixel * vGrid.xy * 0.8, overGround, floorOverGround, hash(floor(vBays) + 17.0), view);
  }

  bool isOnStreet(WallSpot spot) {
    return spot.floorOverGround < 1.2 && spot.floorOverGround > 1.2 - vGrid.y && vGrid.z > 0.0 && vBays.y > 0.0;
  }

  Opening openingAt(WallSpot spot) {
    bool isChurch = ${isKind('church')};
    bool isSheer = vPane.x > 0.7 && vPane.y > 0.7;
    vec2 reach = vPane * vGrid.xy * 0.5;
    float arch = isChurch || ${isKind('civic')} && vBays.y < 1.0 ? reach.x : 0.0;
    vec2 bars = ${isKind('church', 'industry', 'civic')} ? vec2(0.55, 0.7) : vec2(max(reach.x, 0.3), ${isKind('office', 'shop')} ? 9.0 : max(reach.y * 1.4, 0.3));
    Opening hole = Opening(vec2(0.0, vGrid.y * 0.5), reach, arch, isSheer ? 0.04 : isChurch ? 0.4 : 0.17, bars, 0.0, 0.0, isSheer ? 0.0 : 1.0);

    if (isOnStreet(spot)) {
      float ground = -spot.floorOverGround;
      bool isDoor = mod(floor(vBays.x), 4.0) == 1.0 && vGrid.y - ground > 2.4;
      bool isShop = ${isKind('mixed', 'shop', 'office')} && vGrid.y - ground > 2.4;
      vec2 span = vec2(ground - 1.0, min(ground + 2.3, vGrid.y - 0.1));
      if (isShop) {
        span = vec2(isDoor ? span.x : ground + 0.45, vGrid.y - 0.65);
        hole = Opening(vec2(0.0), vec2(vGrid.x * 0.5 - 0.28, 0.0), 0.0, isDoor ? 0.6 : 0.2, vec2(isDoor ? 0.95 : 9.0, 9.0), 0.0, 1.0, 0.0);
      } else if (isDoor) {
        bool isGate = ${isKind('industry', 'parking')};
        bool isGrand = ${isKind('church', 'civic')};
        if (isGate || isGrand) span.y = min(ground + 3.6, vGrid.y - 0.4);
        float halfM = isGate ? vGrid.x * 0.32 : isGrand ? 1.0 : ${isKind('flats')} ? 0.75 : 0.52;
        hole = Opening(vec2(0.0), vec2(halfM, 0.0), isGrand ? halfM : 0.0, 0.25, isGate ? vec2(9.0, 0.45) : vec2(halfM, 1.1), 1.0, 0.0, 0.0);
      }
      if (isShop || isDoor) {
        hole.middle.y = (span.x + span.y) * 0.5;
        hole.reach.y = (span.y - span.x) * 0.5;
      }
    }
    bool isBuried = spot.floorOverGround + hole.middle.y - hole.reach.y < 0.2 && hole.sill > 0.0;
    if (isBuried || vBays.y < 0.0 || vGrid.z == 0.0) hole.reach = vec2(-9.0);
    return hole;
  }
`

/** The wall itself, as a factor on its colour. */
const MASONRY = /* glsl */ `
  float courses(WallSpot spot) {
    vec2 at = vec2(vBays.x, -vBays.y) * vGrid.xy;
    // The size of a brick, a block, a board or a panel, the width of its joints, and their shade.
    vec4 unit = ${isMaterial('brick')} ? vec4(0.25, 0.085, 0.014, 0.3)
      : ${isMaterial('stone')} || spot.overGround < 0.55 ? vec4(vGrid.x / 3.0, vGrid.y / 7.0, 0.018, -0.3)
      : ${isMaterial('wood')} ? vec4(40.0, 0.17, 0.025, -0.35)
      : ${isMaterial('metal')} ? vec4(0.3, 40.0, 0.07, -0.2)
      : vec4(vGrid.xy, 0.03, ${isMaterial('plaster')} ? 0.0 : -0.35);
    bool isBonded = unit.y < 2.0;
    at /= unit.xy;
    at.x += isBonded ? floor(at.y) * 0.5 : 0.0;
    vec2 pixel = spot.pixel / unit.xy;
    vec2 width = unit.z / unit.xy;
    vec2 joints = ruled(at, width, pixel) - width;
    float patches = (hash(floor(at)) - 0.5) * clamp(1.3 - 1.5 * max(pixel.x, pixel.y), 0.0, 1.0);
    return 1.0 + (joints.x + joints.y) * unit.w + patches * abs(unit.w) * (unit.w > 0.0 ? 0.65 : 0.25);
  }

  // A moulding is light on top, and shades what is under it.
  float ledge(float over, float height, float pixel) {
    return 0.14 * stripe(over, 0.0, height, pixel) - 0.3 * stripe(over, -height * 0.45, 0.0, pixel);
  }

  float mouldings(WallSpot spot, Opening hole) {
    float pixel = spot.pixel.y;
    float plinth = -0.22 * stripe(spot.overGround, -9.0, 0.55, pixel) + 0.1 * stripe(spot.overGround, 0.55, 0.6, pixel);
    float cornice = ledge(-vBays.y * vGrid.y - 0.25, 0.3, pixel);
    float band = isOnStreet(spot) && vGrid.z > 2.0 ? ledge(spot.at.y - vGrid.y + 0.16, 0.16, pixel) : 0.0;
    float sill = ledge(spot.at.y - hole.middle.y + hole.reach.y + 0.1, 0.1, pixel) * 1.3;
    sill *= hole.sill * stripe(abs(spot.at.x), -1.0, hole.reach.x + 0.12, spot.pixel.x);
    float surround = within(hole, spot.at, 0.13, spot.pixel) * (${isKind('office', 'industry', 'parking')} ? 0.0 : 0.13);
    return 1.0 + plinth + (cornice + band) * step(1.0, vGrid.z) + sill + surround;
  }
`

/** What is seen in the glass, and through it. */
const GLASS = /* glsl */ `
  // The sky, over a row of made-up houses as high as the real ones around.
  vec3 mirrored(WallSpot spot) {
    vec3 ray = reflect(normalize(vFromEye), vNormal);
    vec2 opposite = vec2(vBays.x * vGrid.x, spot.overGround) + spot.view.xy / spot.view.z * 22.0;
    float skyline = (vOpenness.y - vOpenness.x - 1.0) / 0.45;
    float roofline = skyline * (0.6 + 1.3 * hash(vec2(floor(opposite.x / 14.0), 3.0)));
    float isSky = clamp((opposite.y - roofline) * 0.5, 0.0, 1.0);
    // No pane is quite true.
    ray.y = abs(ray.y + (spot.lot - 0.5) * 0.06);
    return mix(uHorizon * 0.6 + uSunLight * 0.05, skyColor(ray) * 1.5 + uHorizon * 0.25, isSky);
  }

  // The room, where the view meets its floor, its ceiling or one of its walls.
  vec3 interior(WallSpot spot, vec2 onGlass, float shop) {
    vec3 size = vec3(vGrid.x * (0.5 + shop), vGrid.y * 0.5, 3.5 + shop);
    vec3 from = vec3(onGlass.x, onGlass.y - size.y, 0.0);
    vec3 view = spot.view + 1e-5;
    vec3 ways = (sign(view) * size - from) / view;
    float way = min(ways.x, min(ways.y, ways.z));
    vec3 hit = from + view * way;
    vec3 toLamp = hit - vec3(0.0, size.y - 0.35, 1.6);
    float face = way == ways.y ? (view.y > 0.0 ? 0.95 : 0.45) : way == ways.x ? 0.72 : 0.85;
    // Goods stand in rows along a shop's walls. A home has a cupboard or a picture here and there.
    vec2 shelf = vec2(hit.x + hit.z, hit.y + size.y) * mix(vec2(0.9, 0.95), vec2(3.2, 2.1), shop);
    float thing = hash(floor(shelf) + spot.lot * 40.0);
    vec2 inShelf = fract(shelf);
    bool isThing = inShelf.x > 0.14 && inShelf.y < 0.4 + 0.5 * thing && thing > 0.6 - 0.45 * shop;
    vec3 furnished = isThing ? 0.6 + 0.2 * cos(thing * 40.0 + vec3(0.0, 0.9, 1.9)) : vec3(1.0);
    furnished *= 1.0 - 0.5 * shop * step(0.9, inShelf.y);
    float shown = way == ways.y || hit.y + size.y > 2.0 ? 0.0 : clamp(1.5 - spot.pixel.x * 14.0, 0.0, 1.0);
    return face * (0.5 + 1.1 / (1.0 + dot(toLamp, toLamp) * 0.8)) * mix(vec3(1.0), furnished, shown);
  }

  vec3 glassIn(WallSpot spot, Opening hole, vec2 onGlass, vec3 light, float room) {
    vec2 inPane = (onGlass - hole.middle) / max(hole.reach, 0.01);
    vec2 soft = spot.pixel / max(hole.reach, 0.01);
    // Homes have curtains, and offices blinds.
    float drawn = ${isKind('house', 'flats', 'mixed')}
      ? stripe(abs(inPane.x), 0.45 + spot.lot * 0.8, 9.0, soft.x)
      : stripe(inPane.y, ${isKind('office')} ? spot.lot * 2.4 : 9.0, 10.0, soft.y);
    drawn *= 1.0 - hole.shop;
    vec3 inside = mix(interior(spot, onGlass, hole.shop), vec3(0.9), drawn);
    vec3 color = light * inside * (vec3(0.26, 0.27, 0.3) + drawn * 0.3);
    vec3 lamp = vec3(1.0, 0.86, 0.66) * hole.shop * 0.46;
    #ifdef LAMPS
      lamp += mix(vRooms.rgb * room * 1.5, vec3(1.0, 0.78, 0.48) * uLamps * (0.1 + 0.5 * spot.lot), hole.shop);
      if (${isKind('church')}) lamp = LAMP_COLOR * uLamps * 0.45;
    #endif
    color += lamp * inside * (1.0 - color);
    if (${isKind('parking')}) return color;

    float grazing = 1.0 - spot.view.z;
    float mirror = (${isKind('office')} && hole.shop == 0.0 ? 0.55 : 0.3) + 0.45 * grazing * grazing * grazing;
    return color * (1.0 - mirror * 0.5) + mirrored(spot) * mirror;
  }
`

/** Defines `nearWall`, for the walls' fragment shader. All of it is drawn on the flat wall. */
export const NEAR_WALL_GLSL = /* glsl */ `
  ${OPENINGS}
  ${MASONRY}
  ${GLASS}

  // Deep green, blue, red and brown, for doors and shops' signs.
  vec3 paintwork(float lot) {
    return 0.25 + 0.13 * cos(6.283 * (lot + vec3(0.0, 0.36, 0.55)));
  }

  // The board over a shop, with a row of marks that read as its name.
  vec2 shopSign(WallSpot spot, Opening hole) {
    float over = spot.at.y - hole.middle.y - hole.reach.y;
    float board = ${isKind('office')} ? 0.0 : hole.shop * stripe(over, 0.0, 0.46, spot.pixel.y);
    vec2 cell = vec2(spot.at.x / 0.055, (over - 0.11) / 0.08);
    float stroke = mod(floor(cell.x), 4.0);
    float mark = stroke == 3.0 ? 0.0 : step(stroke == 1.0 ? 0.45 : 0.2, hash(floor(cell) + spot.lot * 50.0));
    mark = mix(mark, 0.5, clamp(spot.pixel.x * 30.0 - 0.6, 0.0, 1.0));
    float name = stripe(over, 0.11, 0.35, spot.pixel.y) * stripe(abs(spot.at.x), -1.0, 0.88, spot.pixel.x);
    return vec2(board, board * name * mark * step(mod(floor(vBays.x), 4.0), 1.5) * step(0.5, mod(floor(vBays.x), 4.0)));
  }

  vec3 nearWall(vec2 pixel, float sunlit, vec2 dimmed, float room) {
    WallSpot spot = wallSpot(pixel);
    Opening hole = openingAt(spot);
    vec2 onGlass = spot.at + spot.view.xy / spot.view.z * hole.depth;
    float open = within(hole, spot.at, 0.0, spot.pixel);
    float back = within(hole, onGlass, 0.0, spot.pixel);

    vec3 lamps = vec3(0.0);
    #ifdef LAMPS
      lamps = lamplight(max(spot.overGround, 0.0));
    #endif
    vec3 lit = litSolid(sunlit, dimmed);
    vec3 shaded = vShade * dimmed.x;
    lit += lamps * (1.0 - lit);
    shaded += lamps * (1.0 - shaded);
    vec3 overColor = 1.0 / max(vColor.rgb, 0.05);
    // The wall throws its shadow on what is set back.
    vec3 setBack = shaded;
    #ifdef SUN
      vec3 sun = vec3(dot(uSunDirection.xz, vec2(-vNormal.z, vNormal.x)), uSunDirection.y, dot(uSunDirection, vNormal));
      setBack = mix(shaded, lit, within(hole, onGlass + sun.xy / max(sun.z, 0.02) * hole.depth, 0.0, spot.pixel));
    #endif

    vec3 accent = paintwork(hash(vec2(floor(vBays.x / 4.0), vGrid.w * 90.0)));
    vec2 board = shopSign(spot, hole);
    vec3 wall = mix(lit * courses(spot) * mouldings(spot, hole), lit * overColor * accent, board.x);
    wall = mix(wall, max(lit * overColor * 0.85, vec3(0.95, 0.85, 0.65) * uLamps), board.y);

    vec2 beyond = abs(onGlass - hole.middle) - hole.reach;
    vec3 reveal = beyond.x > beyond.y ? mix(shaded, setBack, 0.5) * 0.9 : spot.view.y > 0.0 ? shaded * 0.68 : lit * 1.1;

    vec2 bars = ruled(vec2(onGlass.x, onGlass.y - hole.middle.y + hole.reach.y) / hole.bars, 0.05 / hole.bars, spot.pixel / hole.bars);
    float frame = max(1.0 - within(hole, onGlass, -0.07, spot.pixel), max(bars.x, bars.y));
    bool isPainted = ${isKind('house', 'flats', 'mixed', 'civic', 'shed')} && hole.shop == 0.0;
    vec3 joinery = mix(isPainted ? vec3(0.84) : vec3(0.24, 0.25, 0.27), accent * (1.25 - 0.45 * frame), hole.door);
    vec3 glass = glassIn(spot, hole, onGlass, shaded * overColor, room);
    // Where a layer colours the building, its windows take the colour too.
    glass = mix(lit * GLASS_TINT, glass, 0.45 + 0.55 * vColor.a);
    vec3 infill = mix(glass, setBack * overColor * joinery, ${isKind('parking')} ? hole.door : max(frame, hole.door));
    return mix(wall, mix(reveal, infill, back), open);
  }
`
