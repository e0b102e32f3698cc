import { ArrowDown, ArrowUp, Copy, Trash2 } from 'lucide-react'
import { useMemo, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { TextField } from '@/components/presenter/editor/form/fields'
import {
  field,
  HEADING_INPUT,
  items,
  MistakeNotes,
  useForm,
  useMistakes,
  type Binding,
} from '@/components/presenter/editor/form/form'
import { unknownFields } from '@/lib/authoring/check-show'
import type { Draft, DraftScene } from '@/lib/authoring/draft'
import { copyOfScene, moved, newScene, withoutScene, withScene } from '@/lib/authoring/edits'
import { layersInScene } from '@/lib/authoring/story'
import { untranslated } from '@/lib/authoring/translations'
import { planChoices } from './plan-choices'
import { SceneForm } from './scene-form'
import { SceneList, sceneTitle } from './scene-list'

interface ScenesProps {
  draft: Binding<Draft>
  current: number
  onPick: (index: number) => void
}

/** The running order, and the form of the scene that is picked in it. */
export function Scenes({ draft, current, onPick }: ScenesProps): ReactElement {
  const { language, languages } = useForm()
  const scenes = field(draft, 'scenes')
  const list = scenes.value
  const picked = items(scenes)[current]
  const scene: typeof picked = picked && {
    ...picked,
    set: (changed, typedAt) => scenes.set(withScene(list, current, changed), typedAt),
  }
  const sceneChoices = list.map((each, index) => ({
    value: each.id,
    text: `${index + 1}. ${sceneTitle(each, [language, ...languages])}`,
  }))

  // A live show renders this many times a second, even behind another tab.
  const { value: content } = draft
  const toTranslate = useMemo(() => untranslated(content, language), [content, language])
  const unknown = useMemo(() => unknownFields(content), [content])
  const layers = useMemo(
    () => layersInScene({ value: content, path: [] }, current),
    [content, current],
  )

  const { heights, plan, ...targets } = useMemo(
    () => planChoices(content, current, [language, ...languages]),
    [content, current, language, languages],
  )

  // What only a text editor can have caused has no field of its own to stand beside.
  const strays = [
    ...useMistakes(['scenes', current]).filter(({ path }) => path.at(-1) === 'id'),
    ...unknown.filter(({ path }) => path.length === 1 || path[1] === current),
  ].filter(({ path }) => !path.includes('cues'))

  function change(changed: DraftScene[], picked: number): void {
    scenes.set(changed)
    onPick(picked)
  }
  const move = (from: number, to: number): void => change(moved(list, from, to), to)
  const insert = (added: DraftScene): void =>
    change(list.toSpliced(current + 1, 0, added), current + 1)

  return (
    <div className="grid min-h-0 flex-1 max-md:grid-rows-[auto_1fr] md:grid-cols-[15rem_minmax(0,1fr)] xl:grid-cols-[17.5rem_minmax(0,1fr)]">
      <SceneList
        scenes={list}
        current={current}
        untranslated={toTranslate}
        onPick={onPick}
        onMove={move}
        onAdd={() => insert(newScene())}
      />
      {scene && (
        <div key={scene.value.id} className="@container relative overflow-y-auto">
          <div className="mx-auto flex max-w-7xl flex-col gap-4 px-6 pt-4 pb-10">
            <h1 className="sr-only">Editing scene {current + 1}</h1>
            <div className="-mx-2.5 flex items-start">
              <TextField
                label="Scene title"
                bare
                placeholder="Give the scene a title"
                autoFocus={scene.value.title === ''}
                text={field(scene, 'title')}
                inputClassName={`${HEADING_INPUT} text-3xl`}
                className="me-3 flex-1 *:last:px-3"
              />
              <IconButton
                icon={ArrowUp}
                label="Move the scene earlier"
                disabled={current === 0}
                onClick={() => move(current, current - 1)}
              />
              <IconButton
                icon={ArrowDown}
                label="Move the scene later"
                disabled={current === list.length - 1}
                onClick={() => move(current, current + 1)}
              />
              <IconButton
                icon={Copy}
                label="Duplicate the scene"
                onClick={() => insert(copyOfScene(scene.value))}
              />
              <IconButton
                icon={Trash2}
                label="Delete the scene"
                disabled={list.length === 1}
                onClick={() => change(withoutScene(list, current), Math.max(0, current - 1))}
              />
            </div>
            <MistakeNotes mistakes={strays} />
            <SceneForm
              scene={scene}
              targets={targets}
              isLast={current === list.length - 1}
              context={{
                scenes: sceneChoices,
                layers,
                changes: heights,
                plan,
                cues: scene.value.cues,
              }}
            />
          </div>
        </div>
      )}
    </div>
  )
}
