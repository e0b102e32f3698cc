import { expect, it } from 'vitest'
import { DERIVED_LAYERS } from '@/lib/protocol/city'
import { applyRequest, INITIAL_TWIN } from '@/lib/twin/state'
import { BUILT_IN_SHOW } from './built-in-show'

const cues = BUILT_IN_SHOW.scenes.flatMap((scene) => [
  ...scene.cues,
  ...(scene.question?.options.flatMap((option) => option.cues) ?? []),
])

it('uses only what every city has', () => {
  for (const cue of cues) {
    const { state, outcomes } = applyRequest(INITIAL_TWIN, cue)
    expect(outcomes.filter(({ error }) => error)).toEqual([])
    expect(DERIVED_LAYERS).toEqual(expect.arrayContaining(state.layers.map(({ raster }) => raster)))
    expect(state.camera.distance).toBeUndefined()
  }
})

it('sets the whole picture in each scene, so that any order of scenes works', () => {
  for (const scene of BUILT_IN_SHOW.scenes) {
    const types = scene.cues.map(({ type }) => type)
    expect(types.sort()).toEqual(['CameraRequest', 'LayerRequest', 'LightRequest'])
  }
})
