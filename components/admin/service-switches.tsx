import type { ReactElement } from 'react'
import { Switch } from '@/components/ui/switch'
import type { Setting } from './actions'

interface ServiceSwitchesProps {
  values: Record<Setting, boolean>
  onSwitch: (setting: Setting, on: boolean) => void
}

export function ServiceSwitches({ values, onSwitch }: ServiceSwitchesProps): ReactElement {
  return (
    <>
      <Switch
        label="Guests"
        hint="Phones can join with a code."
        on={values.guests}
        onSwitch={(on) => onSwitch('guests', on)}
      />
      <Switch
        label="Show"
        hint="Kupol runs the scenes and votes."
        on={values.show}
        onSwitch={(on) => onSwitch('show', on)}
      />
    </>
  )
}
