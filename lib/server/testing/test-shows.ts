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

  put(name, show, problems = []) {
    this.#loaded.set(name, { show, problems })
    for (const listener of this.#listeners) listener(name)
  }
}
