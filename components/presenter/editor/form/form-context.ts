import { createContext, use } from 'react'
import type { Presenter } from '@/components/presenter/use-presenter'
import type { Mistake } from '@/lib/authoring/mistake'
import { isInside, type Path } from '@/lib/authoring/values'
import type { CityManifest } from '@/lib/protocol/city'

export interface FormSetting {
  presenter: Presenter
  city: CityManifest | undefined
  mistakes: Mistake[]
  /** The one that texts are being written in. */
  language: string
  languages: string[]
}

export const FormContext = createContext<FormSetting | null>(null)

export function useForm(): FormSetting {
  const setting = use(FormContext)
  if (!setting) throw new Error('A field needs a FormContext around it')
  return setting
}

export function useMistakes(path: Path): Mistake[] {
  return useForm().mistakes.filter((mistake) => isInside(mistake.path, path))
}
