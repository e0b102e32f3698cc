import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import sharp from 'sharp'
import { format, row } from '@/bench/report'
import { sum } from '@/lib/geometry/numbers'
import { MOMENTS, type Composition, type ShowStep, type Still } from './moments'

export type SceneStill = Still & Omit<ShowStep, 'messages'>

const TARGETS = { leastCity: 0.45, mostHidden: 0.1 }
/** A sheet is about this large, so that its text can be read on one screen. */
const SHEET = { width: 2100, height: 1600 }

const percent = (share: number): string => `${format(100 * share, 1)}%`
const cityShare = (stills: readonly Composition[]): number =>
  sum(stills.map(({ city }) => city)) / stills.length
const hiddenShare = (stills: readonly Composition[]): number =>
  sum(stills.map(({ hidden }) => hidden)) / sum(stills.map(({ city }) => city))

export const SCENE_HEADING = [
  row('Scene', 'Moment', 'City', 'Hidden', 'A sign covers'),
  row('---', '---', '--:', '--:', '---'),
].join('\n')

export function sceneRow(still: SceneStill): string {
  const { scene, phase, moment, coversFocus, built, proposed } = still
  const covered = [
    coversFocus && 'the focus',
    built.covered > 0 && `${built.covered} of ${built.all} built`,
    proposed.covered > 0 && `${proposed.covered} of ${proposed.all} proposals`,
  ]
  return row(
    `${scene} ${phase}`.trim(),
    moment,
    percent(still.city),
    percent(hiddenShare([still])),
    covered.filter(Boolean).join(', '),
  )
}

export function meansTable(cities: ReadonlyMap<string, readonly SceneStill[]>): string {
  const line = (name: string, target: string, of: (stills: readonly Still[]) => string): string =>
    row(name, target, ...[...cities.values()].map(of))
  const count = (isCounted: (still: Still) => boolean) => (stills: readonly Still[]) =>
    `${stills.filter(isCounted).length} of ${stills.length}`
  // On its way, a camera may carry anything past a sign that stands still.
  const covered = (things: 'built' | 'proposed') => (stills: readonly Still[]) => {
    const counts = stills.filter(({ moment }) => moment === 'read').map((still) => still[things])
    return `${sum(counts.map((of) => of.covered))} of ${sum(counts.map((of) => of.all))}`
  }
  return [
    row('Over the show', 'Target', ...cities.keys()),
    line('---', '---', () => '--:'),
    line('The map’s city, of a master', `≥ ${100 * TARGETS.leastCity}%`, (stills) =>
      percent(cityShare(stills)),
    ),
    line('Hidden by signs, of that city', `≤ ${100 * TARGETS.mostHidden}%`, (stills) =>
      percent(hiddenShare(stills)),
    ),
    ...MOMENTS.map((moment) =>
      line(`The same, at “${moment}”`, '', (stills) => {
        const atMoment = stills.filter((still) => still.moment === moment)
        return atMoment.length > 0 ? percent(hiddenShare(atMoment)) : ''
      }),
    ),
    line(
      'Frames with a sign on the focus',
      '0',
      count((still) => still.coversFocus),
    ),
    line('Newly built things under a sign, on arrival', '0', covered('built')),
    line('Proposals under a sign, on arrival', '', covered('proposed')),
  ].join('\n')
}

/** Writes each picture to `frames`, and sheets of them, such as `master-read-1.png`. */
export async function writeSheets(folder: string, stills: readonly SceneStill[]): Promise<void> {
  await mkdir(join(folder, 'frames'), { recursive: true })
  const sheets = new Map<string, Buffer[]>()
  for (const { scene, phase, moment, pictures } of stills) {
    for (const [view, url] of Object.entries(pictures)) {
      const file = Buffer.from(url.slice(url.indexOf(',') + 1), 'base64')
      const name = [view, scene, phase, moment].filter(Boolean).join('-')
      await writeFile(join(folder, 'frames', `${name}.png`), file)
      sheets.set(`${view}-${moment}`, [...(sheets.get(`${view}-${moment}`) ?? []), file])
    }
  }
  for (const [name, tiles] of sheets) await writePages(join(folder, name), tiles)
}

async function writePages(stem: string, tiles: Buffer[]): Promise<void> {
  const { width, height } = await sharp(tiles[0]).metadata()
  const columns = Math.max(1, Math.min(tiles.length, Math.floor(SHEET.width / width)))
  const perPage = columns * Math.max(1, Math.floor(SHEET.height / height))
  for (let first = 0; first < tiles.length; first += perPage) {
    const page = tiles.slice(first, first + perPage).map((input, at) => ({
      input,
      left: (at % columns) * width,
      top: Math.floor(at / columns) * height,
    }))
    const size = { width: columns * width, height: Math.ceil(page.length / columns) * height }
    await sharp({ create: { ...size, channels: 3, background: '#000' } })
      .composite(page)
      .toFile(`${stem}-${first / perPage + 1}.png`)
  }
}
