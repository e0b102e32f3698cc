import { BUILT_IN_SHOW_NAME, Show } from '@/lib/protocol/show-file'
import { BUILT_IN_SHOW } from '@/lib/show/built-in-show'

export const showOf = (scenes, fields = {}) =>
  Show.parse({
    format: 1,
    title: 'A test',
    ...fields,
    scenes: scenes.map((scene) => ({ title: scene.id, ...scene })),
  })

/** A `ShowSource` whose shows a test puts there. */
export class TestShows {
  #loaded = new Map([[BUILT_IN_SHOW_NAME, { show: BUILT_IN_SHOW, problems: [] }]])
  #listeners = new Set()

  get(name) {
    return this.#loaded.get(name) ?? { problems: [] }
  }

  watch(listener) {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  put(name, show, problems = [], badMedia = []) {
    this.#loaded.set(name, { show, problems, badMedia })
    for (const listener of this.#listeners) listener(name)
  }
}

export const paint = (id, fields = {}) => ({
  type: 'LayerRequest',
  layers: [{ type: 'color', id, color: '#00AA55', ...fields }],
})

const options = ['a', 'b', '__proto__'].map((id) => ({ id, label: id, cues: [paint(id)] }))

export const PIECES = [
  { id: 'park', label: 'A park', change: { kind: 'park', radiusM: 40 } },
  { id: 'house', label: 'A house', change: { kind: 'building' } },
  { id: 'bridge', label: 'A bridge', change: { kind: 'bridge' }, longestM: 300 },
]

/** One of each kind, with its kind as its id. */
export const QUESTIONS = Object.fromEntries(
  [
    { kind: 'choice', options, max: 2, fade: true },
    { kind: 'quiz', options, correct: 'b', seconds: 600, explanation: 'Because' },
    { kind: 'scale', min: 6, max: 22, step: 0.5, drives: { target: 'sun' } },
    { kind: 'place' },
    { kind: 'rank', options },
    { kind: 'words', maxLength: 24 },
    { kind: 'build', pieces: PIECES, builds: 2 },
  ].map((question) => [question.kind, { id: question.kind, prompt: 'Well?', ...question }]),
)

/** A city that never changes, with these legends by raster name. */
export const fixedCityInfo = (legends = {}) => ({
  version: 'fixed',
  map: { widthM: 800, heightM: 600 },
  legendOf: (raster) => legends[raster],
  watch: () => () => {},
})
