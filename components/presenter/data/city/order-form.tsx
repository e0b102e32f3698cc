import { ChevronRight } from 'lucide-react'
import type { ReactElement } from 'react'
import { Group } from '@/components/presenter/controls/group'
import { ProgressBar } from '@/components/presenter/data/progress-bar'
import { counted, percent } from '@/components/presenter/format'
import { Notice } from '@/components/ui/notice'
import type { CityOrder } from '@/lib/protocol/city-import'
import { ALL_SETTINGS, inPlainWords, type PlainNote } from './questions'
import { SettingFields, TextSetting } from './setting-fields'
import { FilePickers, SourceList } from './source-list'
import type { CityImporting } from './use-city-import'

interface OrderFormProps {
  importing: CityImporting
  order: CityOrder
  /** A note on the result that the presenter wants to act on. */
  note?: PlainNote
  onChange: (order: CityOrder) => void
}

/** The files and what is known of them. What a refusal or a note asks about comes first. */
export function OrderForm({ importing, order, note, onChange }: OrderFormProps): ReactElement {
  const { draft, sent, add } = importing
  const refusal = draft?.stage.name === 'refused' ? draft.stage : undefined
  const asking = refusal ? inPlainWords(refusal.error, refusal.needs) : note
  const asked = asking?.settings ?? []
  const fields = {
    settings: order.settings,
    offered: { setting: refusal?.needs, names: refusal?.choices },
    onChange: (settings: CityOrder['settings']) => onChange({ ...order, settings }),
  }

  return (
    <>
      {asking && (
        <Notice tone={refusal ? (asked.length > 0 ? 'warning' : 'error') : 'calm'}>
          {asking.text}
        </Notice>
      )}
      {asked.length > 0 && <SettingFields shown={asked} {...fields} />}
      {sent === undefined && !!draft?.awaited && (
        <Notice tone="warning">
          The upload broke off, and {counted(draft.awaited, 'file')} did not arrive. Add the files
          again.
        </Notice>
      )}
      <TextSetting
        label="Name"
        placeholder="As the audience knows the place"
        required
        maxLength={60}
        value={order.name}
        onChange={({ target }) => onChange({ ...order, name: target.value })}
      />
      <Group title="Files" action={<FilePickers verb="Add" onPick={add} />}>
        {!!draft?.sources.length && (
          <SourceList
            sources={draft.sources}
            roles={order.roles}
            onChange={(roles) => onChange({ ...order, roles })}
          />
        )}
        {sent !== undefined && (
          <div className="py-2 text-sm">
            <ProgressBar share={sent} text={`Sending… ${percent(sent)}`} />
          </div>
        )}
      </Group>
      <details className="group/more">
        <summary className="flex min-h-11 w-fit cursor-pointer list-none items-center gap-1.5 rounded-lg text-sm font-medium text-muted hover:text-ink">
          <ChevronRight className="size-4 transition-transform group-open/more:rotate-90" />
          District and other settings
        </summary>
        <p className="pb-4 text-sm text-muted">
          Kupol works out from the files whatever you leave empty.
        </p>
        <SettingFields shown={ALL_SETTINGS.filter((each) => !asked.includes(each))} {...fields} />
      </details>
    </>
  )
}
