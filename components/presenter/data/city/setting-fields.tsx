import { useId, type ComponentProps, type ReactElement, type ReactNode } from 'react'
import { Segments } from '@/components/presenter/controls/inputs'
import { INPUT } from '@/components/presenter/editor/form/form'
import { Switch } from '@/components/ui/switch'
import type { CitySettings } from '@/lib/protocol/city-import'
import { SETTING_QUESTIONS, type CitySetting } from './questions'

interface SettingFieldsProps {
  shown: CitySetting[]
  settings: CitySettings
  /** The names that the files have for one setting. */
  offered?: { setting?: string; names?: string[] }
  onChange: (settings: CitySettings) => void
}

export function SettingFields({
  shown,
  settings,
  offered,
  onChange,
}: SettingFieldsProps): ReactElement {
  return (
    <div className="grid items-start gap-x-5 gap-y-4 sm:grid-cols-2 sm:*:only:col-span-2">
      {shown.map((setting) => (
        <SettingField
          key={setting}
          setting={setting}
          value={settings[setting]}
          names={offered?.setting === setting ? offered.names : undefined}
          onChange={(value) => onChange({ ...settings, [setting]: value })}
        />
      ))}
    </div>
  )
}

interface SettingFieldProps {
  setting: CitySetting
  value: CitySettings[CitySetting]
  names?: string[]
  onChange: (value: CitySettings[CitySetting]) => void
}

function SettingField({ setting, value, names, onChange }: SettingFieldProps): ReactElement {
  const { label, hint, example, choices, isSwitch } = SETTING_QUESTIONS[setting]
  const isList = setting === 'layer'
  if (isSwitch) return <Switch label={label} hint={hint} on={value === true} onSwitch={onChange} />
  if (choices) {
    const all = [{ value: '', text: 'Guess' }, ...choices]
    return (
      <Captioned label={label} hint={hint}>
        <Segments label={label} choices={all} current={String(value ?? '')} onPick={onChange} />
      </Captioned>
    )
  }
  if (names?.length) {
    const picked = [value ?? []].flat().map(String)
    const toggled = (name: string): string[] =>
      picked.includes(name) ? picked.filter((other) => other !== name) : [...picked, name]
    return (
      <Captioned label={label} hint={isList ? 'Pick one or more.' : hint}>
        <div role="group" aria-label={label} className="flex flex-wrap gap-1.5">
          {names.map((name) => (
            <button
              key={name}
              type="button"
              aria-pressed={picked.includes(name)}
              onClick={() => onChange(isList ? toggled(name) : name)}
              className="min-h-11 cursor-pointer rounded-xl border border-line px-3.5 text-sm wrap-anywhere text-muted hover:text-ink aria-pressed:border-glow aria-pressed:bg-glow/10 aria-pressed:text-ink"
            >
              {name}
            </button>
          ))}
        </div>
      </Captioned>
    )
  }
  return (
    <TextSetting
      label={label}
      hint={hint}
      placeholder={example}
      value={String(value ?? '')}
      onChange={({ target }) => onChange(isList ? target.value.split(',') : target.value)}
    />
  )
}

export function TextSetting({
  label,
  hint,
  ...input
}: { label: string; hint?: string } & ComponentProps<'input'>): ReactElement {
  const id = useId()
  return (
    <Captioned label={label} hint={hint} htmlFor={id}>
      <input id={id} dir="auto" autoComplete="off" className={INPUT} {...input} />
    </Captioned>
  )
}

function Captioned({
  label,
  hint,
  htmlFor,
  children,
}: {
  label: string
  hint?: string
  htmlFor?: string
  children: ReactNode
}): ReactElement {
  return (
    <div className="flex min-w-0 flex-col gap-1.5">
      <label htmlFor={htmlFor} className="text-sm font-medium">
        {label}
      </label>
      {children}
      {hint && <p className="text-xs text-muted">{hint}</p>}
    </div>
  )
}
