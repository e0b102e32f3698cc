import { useState, type ReactElement } from 'react'
import { Field } from '@/components/ui/field'
import { ServiceEdit } from '@/lib/protocol/admin'
import type { Service } from '@/lib/protocol/service'
import { ActionDialog } from './action-dialog'
import { fieldProblems, type FieldProblems } from './field-problems'
import type { Change } from './use-overview'

interface RenameDialogProps {
  service: Service
  change: Change
  onClose: () => void
}

export function RenameDialog({ service, change, onClose }: RenameDialogProps): ReactElement {
  const [name, setName] = useState(service.name)
  const [problems, setProblems] = useState<FieldProblems>({})

  function rename(): Promise<void> | undefined {
    const { data: edit, error } = ServiceEdit.safeParse({ name })
    setProblems(fieldProblems(error))
    return edit && change((api) => api.edit(service.id, edit))
  }

  return (
    <ActionDialog
      title="Rename service"
      text="Its tokens stay the same, and nobody is disconnected."
      submitLabel="Save name"
      onSubmit={rename}
      onClose={onClose}
    >
      <Field
        label="Name"
        error={problems.name}
        autoComplete="off"
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
    </ActionDialog>
  )
}
