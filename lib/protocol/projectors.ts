// A venue's projectors, as they are made out from SGCT's files. Room space is SGCT's: x to
// the right, y up and the front along -z, in metres. Scene space is the audience's, and the show's.
import * as z from 'zod'

const Pair = z.tuple([z.number(), z.number()])
export type Pair = z.infer<typeof Pair>
const Triple = z.tuple([z.number(), z.number(), z.number()])
export type Triple = z.infer<typeof Triple>

/** A unit quaternion: x, y, z and w. */
const Rotation = z.tuple([z.number(), z.number(), z.number(), z.number()])
export type Rotation = z.infer<typeof Rotation>

/** Names a mesh or a mask among those of its window. */
const FileKey = z.string()

/** A rectangle that is fixed to the room. Every planar projection of SGCT's comes down to one. */
const PlaneProjection = z.object({
  kind: z.literal('plane'),
  lowerLeft: Triple,
  upperLeft: Triple,
  upperRight: Triple,
})
export type PlaneProjection = z.infer<typeof PlaneProjection>

/** Angles are in degrees, and mean what they do in SGCT. */
export const Projection = z.discriminatedUnion('kind', [
  PlaneProjection,
  z.object({
    kind: z.literal('fisheye'),
    fov: z.number(),
    tilt: z.number(),
    /** In dome radii, with SGCT's own axes for it: x right, y to the front and z up. */
    offset: Triple,
    /** Shares that are cut off the square's sides. */
    crop: z.object({ left: z.number(), right: z.number(), bottom: z.number(), top: z.number() }),
    /** The circle stays round in the window's `resolution`. Otherwise it fills the viewport. */
    keepsAspect: z.boolean(),
    /** Of the dome, in metres. It says how far off centre each eye is. */
    diameter: z.number(),
  }),
  z.object({ kind: z.literal('equirectangular') }),
  z.object({ kind: z.literal('cylindrical'), rotation: z.number(), heightOffset: z.number() }),
  z.object({
    kind: z.literal('mirror'),
    /** The faces' planes are already tilted by it. */
    tilt: z.number(),
    /** Each face is a picture of its own, which its mesh takes to the window's picture. */
    faces: z.array(z.object({ plane: PlaneProjection, mesh: FileKey })),
  }),
])
export type Projection = z.infer<typeof Projection>

export const EYES = ['center', 'left', 'right'] as const
export type Eye = (typeof EYES)[number]

const STEREO_PACKINGS = ['side_by_side', 'top_bottom', 'anaglyph'] as const
export type StereoPacking = (typeof STEREO_PACKINGS)[number]

export const ProjectorViewport = z.object({
  /** Both are shares of the window, from its bottom left. */
  position: Pair,
  size: Pair,
  projection: Projection,
  /** Between the eyes, in room space. */
  user: Triple,
  /** In metres, along the room's x. */
  eyeSeparation: z.number(),
  /** Counts only in a window without stereo. */
  eye: z.enum(EYES),
  mesh: FileKey.optional(),
  blendMask: FileKey.optional(),
  blackLevelMask: FileKey.optional(),
  /** MPCDI's masks, which work in linear light: colour · blend · (1 − black level) + black level. */
  hasLinearMasks: z.boolean(),
  /** The power that takes a linear blend mask's values to light. Otherwise it is 1. */
  blendGamma: z.number(),
})
export type ProjectorViewport = z.infer<typeof ProjectorViewport>

/** All that one page needs to draw. */
export const ProjectorWindow = z.object({
  name: z.string(),
  /** In pixels: the window, and its picture before the warp. */
  size: Pair,
  resolution: Pair,
  /** Absent also for a mode that browsers cannot give, such as active stereo. */
  stereo: z.enum(STEREO_PACKINGS).optional(),
  /** The right eye comes first. */
  swapsEyes: z.boolean(),
  /** Each turns over the picture before the warp, and the masks. The meshes stay as they are. */
  mirrorX: z.boolean(),
  mirrorY: z.boolean(),
  viewports: z.array(ProjectorViewport),
  /** SGCT's scene orientation. Its inverse takes a room direction to scene space. */
  scene: Rotation,
  /**
   * How far the whole dome leans forward, in degrees, by its scene or its fisheye. It is the same for
   * all windows of a configuration, so that they all place the camera and the signs alike.
   */
  tilt: z.number(),
})
export type ProjectorWindow = z.infer<typeof ProjectorWindow>
