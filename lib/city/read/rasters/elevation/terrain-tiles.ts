// Downloads the open Terrain Tiles: PNGs in Web Mercator whose colours spell heights.
import { setTimeout } from 'node:timers/promises'
import { boxOfFrame, type MapFrame } from '@/lib/city/model/map-frame'
import { sharp } from '@/lib/city/raster/sharp'
import { parseCrs } from '@/lib/city/read/crs'
import type { PlacedRaster } from '@/lib/city/read/rasters/place-rasters'
import { emptyTile, type FloatTile } from '@/lib/city/read/rasters/raster-file'
import { pixelFinder, pixelsUnder } from '@/lib/city/read/rasters/warp'
import type { OnProgress } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { boxesMeet } from '@/lib/geometry/box'
import { steps } from '@/lib/geometry/lists'
import { errorMessage } from '@/lib/protocol/problem'
import { noHeights, type GroundModel, type PostGrid } from './ground-model'
import { Mosaic } from './mosaic'

export const DEFAULT_TERRAIN_URL =
  'https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png'

const ZOOM = { finest: 15, coarsest: 5 }
const MOST_TILES = { near: 48, far: 20 }
const AT_ONCE = 4
const ATTEMPTS = 2
const RETRY_MS = 500
const PATIENCE_MS = 15_000
const LARGEST_TILE = { bytes: 4 * 2 ** 20, side: 1024 }
const WORLD_M = 2 * Math.PI * 6_378_137
const LOWEST_CODE = -32_768
/** Nothing on Earth is higher or deeper. */
const MOST_M = 11_000
/** Most of the set comes from models with cells of this size, however fine its pixels are. */
const SOURCE_CELL_M = 30

/** Whose data the set has, from west, south, east and north, in the words that they ask for. */
const SOURCES: [number[], string][] = [
  [[-180, -90, 180, 90], 'Terrain: Mapzen, U.S. Geological Survey, NOAA'],
  [
    [-25, 34, 45, 72],
    'EU-DEM, produced using Copernicus data and information funded by the European Union',
  ],
  [[-6.5, 49.8, 1.8, 55.9], '© Environment Agency copyright and/or database right 2015'],
  [[9.5, 46.3, 17.2, 49.1], '© offene Daten Österreichs, DGM Österreich'],
  [[4.5, 57.9, 12.9, 65], '© Kartverket'],
  [[11, 65, 31.2, 71.3], '© Kartverket'],
  [[-180, 60, 180, 90], 'ArcticDEM, from DigitalGlobe imagery, funded by the NSF'],
  [
    [-141, 48.2, -52, 84],
    'Contains information licensed under the Open Government Licence – Canada',
  ],
  [
    [-83.2, 41.7, -59, 48.2],
    'Contains information licensed under the Open Government Licence – Canada',
  ],
  [[-118.5, 14.5, -86.7, 32.8], 'INEGI, Continental relief, 2016'],
  [[112, -44, 154, -10], '© Commonwealth of Australia (Geoscience Australia) 2017'],
  [[166, -47.5, 179, -34], 'Crown copyright 2011, Land Information New Zealand'],
]

export function terrainCredit(map: MapFrame): string {
  const credits = SOURCES.filter(([[minX = 0, minZ = 0, maxX = 0, maxZ = 0]]) =>
    boxesMeet({ minX, minZ, maxX, maxZ }, boxOfFrame(map)),
  )
  return [...new Set(credits.map(([, credit]) => credit))].join('; ')
}

/** Its message ends the sentence "Cannot download terrain: …". */
export class DownloadFailure extends Error {
  constructor(
    message: string,
    readonly status = 0,
  ) {
    super(message)
  }
}

interface TileAddress {
  z: number
  x: number
  y: number
}

/** Its `heightsOn` throws a `DownloadFailure` unless every tile arrives. */
export function terrainTiles(template: string, map: MapFrame, onProgress: OnProgress): GroundModel {
  const { host } = new URL(template)
  const crs = parseCrs('EPSG:3857', 'A terrain tile')
  const gridOf = (pixelM: number, x = 0, y = 0): PlacedRaster['grid'] => ({
    origin: [x * pixelM - WORLD_M / 2, WORLD_M / 2 - y * pixelM],
    across: [pixelM, 0],
    down: [0, -pixelM],
  })

  function tilesUnder({ frame }: PostGrid, z: number): TileAddress[] {
    const count = 2 ** z
    const { minX, minZ, maxX, maxZ } = pixelsUnder(
      pixelFinder({ grid: gridOf(WORLD_M / count) }, crs, frame),
    )
    const within = (from: number, to: number): number[] =>
      steps(Math.max(0, Math.floor(from)), Math.min(count - 1, to), 1)
    return within(minZ, maxZ).flatMap((y) => within(minX, maxX).map((x) => ({ z, x, y })))
  }

  async function mosaicOf(addresses: TileAddress[]): Promise<Mosaic | undefined> {
    let mosaic: Mosaic | undefined
    for (const [{ z, x, y }, tile] of await downloadAll(template, addresses)) {
      const { width, height, data } = tile
      const raster: PlacedRaster = {
        path: host,
        width,
        height,
        grid: gridOf(WORLD_M / 2 ** z / width, x * width, y * width),
        crs,
        bands: 1,
        isQuickToSkim: true,
        readBand(picks) {
          const part = emptyTile(picks)
          let to = 0
          for (const row of picks.rows)
            for (const column of picks.columns) part.data[to++] = data[row * width + column] ?? NaN
          return Promise.resolve(part)
        },
      }
      if (!mosaic) mosaic = new Mosaic(raster, map)
      else if (!mosaic.add(raster)) throw new DownloadFailure('its tiles differ in size')
    }
    return mosaic
  }

  let finest = ZOOM.finest
  const model: GroundModel = {
    name: `Terrain Tiles from ${host}`,
    about: 'downloaded',
    cellM: SOURCE_CELL_M,
    // The user's own files go first.
    rank: Infinity,
    unitM: 1,
    async heightsOn(posts) {
      const most = posts.areFar ? MOST_TILES.far : MOST_TILES.near
      let z = ZOOM.coarsest
      while (z < finest && tilesUnder(posts, z + 1).length <= most) z++
      const addresses = tilesUnder(posts, z)
      onProgress(`Downloading ${counted(addresses.length, 'terrain tile')} from ${host}`)
      const grid = noHeights(posts)
      try {
        const mosaic = await mosaicOf(addresses)
        await mosaic?.drawOn(grid, posts)
        if (mosaic && !posts.areFar) model.cellM = Math.max(SOURCE_CELL_M, mosaic.cellM)
        return grid
      } catch (error) {
        // Another server's tiles may stop at a lower zoom.
        const lacksZoom = error instanceof DownloadFailure && error.status === 404
        if (!lacksZoom || z <= ZOOM.coarsest || z <= ZOOM.finest - 5) throw error
        finest = z - 1
        return model.heightsOn(posts)
      }
    },
  }
  return model
}

/** Asks for one tile first, so that a server that is down is not asked for all. */
async function downloadAll(
  template: string,
  addresses: TileAddress[],
): Promise<[TileAddress, FloatTile][]> {
  const tiles: [TileAddress, FloatTile][] = []
  for (let next = 0; next < addresses.length; next = tiles.length) {
    const batch = addresses.slice(next, next + (next === 0 ? 1 : AT_ONCE))
    const urlOf = (address: TileAddress): string =>
      template.replace(/\{([zxy])\}/g, (_, name: keyof TileAddress) => String(address[name]))
    const download = async (address: TileAddress): Promise<[TileAddress, FloatTile]> => [
      address,
      await decodeTile(await fetchTile(urlOf(address))),
    ]
    tiles.push(...(await Promise.all(batch.map(download))))
  }
  return tiles
}

async function fetchTile(url: string, attempt = 1): Promise<Buffer> {
  try {
    const response = await fetch(url, {
      headers: { 'user-agent': 'Kupol' },
      signal: AbortSignal.timeout(PATIENCE_MS),
    })
    if (!response.ok || !response.body) {
      await response.body?.cancel()
      throw new DownloadFailure(`it answered with status ${response.status}`, response.status)
    }
    const chunks: Uint8Array[] = []
    let size = 0
    for await (const chunk of response.body) {
      size += chunk.length
      if (size > LARGEST_TILE.bytes)
        throw new DownloadFailure('its answer is too large for a tile', response.status)
      chunks.push(chunk)
    }
    return Buffer.concat(chunks)
  } catch (error) {
    const cause = error instanceof Error ? (error.cause ?? error) : error
    const failure =
      error instanceof DownloadFailure
        ? error
        : new DownloadFailure(`it cannot be reached (${errorMessage(cause)})`)
    const mayPass = failure.status === 0 || failure.status === 429 || failure.status >= 500
    if (!mayPass || attempt === ATTEMPTS) throw failure
    await setTimeout(RETRY_MS)
    return fetchTile(url, attempt + 1)
  }
}

async function decodeTile(bytes: Buffer): Promise<FloatTile> {
  const { data: rgba, info } = await Promise.resolve()
    .then(() =>
      sharp(bytes, { limitInputPixels: LARGEST_TILE.side ** 2, ignoreIcc: true })
        .toColourspace('srgb')
        .ensureAlpha()
        .raw()
        .toBuffer({ resolveWithObject: true }),
    )
    .catch(() => {
      throw new DownloadFailure('its answer is not a picture of heights')
    })
  const data = new Float32Array(info.width * info.height).map((_, pixel) => {
    const height = rgba.readUIntBE(pixel * 4, 3) / 256 + LOWEST_CODE
    return height === LOWEST_CODE || rgba[pixel * 4 + 3] === 0 ? NaN : height
  })
  const impossible = data.filter((height) => Math.abs(height) > MOST_M).length
  if (impossible > data.length / 10)
    throw new DownloadFailure('its tiles are not in the Terrarium encoding')
  return {
    width: info.width,
    height: info.height,
    channels: 1,
    data: data.map((height) => (Math.abs(height) > MOST_M ? NaN : height)),
  }
}
