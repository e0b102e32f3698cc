import * as z from 'zod'
import { parseJsonText } from '@/lib/city/read/files'
import { readUnpacked } from '@/lib/city/read/models/linked-files'
import { decodeText } from '@/lib/protocol/decode-text'
import { describeProblem, UserError } from '@/lib/protocol/problem'

const numbers = (count: number): z.ZodOptional<z.ZodArray<z.ZodNumber>> =>
  z.array(z.number()).length(count).optional()

const TileVolume = z.object({ region: numbers(6), box: numbers(12), sphere: numbers(4) })
export type TileVolume = z.infer<typeof TileVolume>

/** Before 1.0, it was `url`. */
const Content = z.object({ uri: z.string().optional(), url: z.string().optional() })

const ImplicitTiling = z.object({
  subdivisionScheme: z.enum(['QUADTREE', 'OCTREE']),
  subtreeLevels: z.int().min(1).max(15),
  subtrees: z.object({ uri: z.string() }),
})
export type ImplicitTiling = z.infer<typeof ImplicitTiling>

/** A tile's children are parsed as they are reached, so that no depth of them overflows the stack. */
const TileJson = z
  .object({
    boundingVolume: TileVolume.catch({}),
    transform: numbers(16),
    refine: z.string().toUpperCase().nullish(),
    content: Content.nullish(),
    contents: z.array(Content).optional(),
    children: z.array(z.unknown()).nullish(),
    implicitTiling: ImplicitTiling.optional(),
    extensions: z
      .object({
        '3DTILES_implicit_tiling': ImplicitTiling.optional(),
        '3DTILES_multiple_contents': z.object({ contents: z.array(Content) }).optional(),
      })
      .optional(),
  })
  .transform(({ content, contents, implicitTiling, extensions, children, ...tile }) => ({
    ...tile,
    children: children ?? [],
    implicit: implicitTiling ?? extensions?.['3DTILES_implicit_tiling'],
    uris: (contents ?? extensions?.['3DTILES_multiple_contents']?.contents ?? [content]).flatMap(
      (each) => each?.uri ?? each?.url ?? [],
    ),
  }))
export type TileJson = z.infer<typeof TileJson>

const TilesetJson = z.object({
  asset: z
    .object({
      gltfUpAxis: z
        .string()
        .toLowerCase()
        .pipe(z.enum(['x', 'y', 'z']))
        .catch('y'),
      copyright: z.string().optional().catch(undefined),
    })
    .prefault({ gltfUpAxis: 'y' }),
  root: z.looseObject({}),
})
export type TilesetJson = z.infer<typeof TilesetJson>

export async function readTilesetJson(path: string): Promise<TilesetJson> {
  return parsed(TilesetJson, parseJsonText(decodeText(await readUnpacked(path)), path), path)
}

export function parseTile(json: unknown, path: string): TileJson {
  return parsed(TileJson, json, path)
}

function parsed<Data>(schema: z.ZodType<Data>, json: unknown, path: string): Data {
  const result = schema.safeParse(json)
  if (result.success) return result.data
  throw new UserError(`${path} is not a valid tileset: ${describeProblem(result.error)}.`)
}
