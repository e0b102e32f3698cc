import type { ReactElement, ReactNode } from 'react'
import { RasterToken } from '@/components/presenter/picture/use-still'
import { useFetched } from '@/components/presenter/use-fetched'
import { CITY_FILES, CityManifest } from '@/lib/protocol/city'
import { CONTENT_ROUTES } from '@/lib/protocol/content'
import { FormContext, type FormSetting } from './form-context'

const MANIFEST = CONTENT_ROUTES.city + CITY_FILES.manifest

type FormProviderProps = Omit<FormSetting, 'city'> & { children: ReactNode }

export function FormProvider({ children, ...setting }: FormProviderProps): ReactElement {
  const { status, token } = setting.presenter
  const city = useFetched(setting.presenter, MANIFEST, CityManifest).data
  return (
    <FormContext value={{ ...setting, city }}>
      <RasterToken value={status.state === 'connected' ? token : null}>{children}</RasterToken>
    </FormContext>
  )
}
