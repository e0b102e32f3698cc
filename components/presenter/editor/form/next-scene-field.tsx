import type { ReactElement } from 'react'
import type { Binding } from './binding'
import { useMistakes } from './form-context'
import { SelectField, type Choice } from './select-field'

interface NextSceneFieldProps {
  label: string
  /** What happens if no scene is picked. */
  usual: string
  next: Binding<string | undefined>
  scenes: Choice[]
}

export function NextSceneField({ label, usual, next, scenes }: NextSceneFieldProps): ReactElement {
  const mistakes = useMistakes(next.path)
  return (
    <SelectField
      path={next.path}
      label={label}
      choices={[{ value: '', text: usual }, ...scenes]}
      current={next.value ?? ''}
      otherwise="A scene that is missing"
      mistakes={mistakes.map((mistake) => ({ ...mistake, message: 'Pick another scene.' }))}
      onPick={(id) => next.set(id || undefined)}
    />
  )
}
