import { Plus } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import type { Overview } from '@/lib/protocol/admin'
import { NewServiceDialog } from './new-service-dialog'
import { Empty, Section } from './section'
import { ServiceCard } from './service-card'
import type { Change } from './use-overview'

interface ServiceListProps {
  overview: Overview
  change: Change
}

export function ServiceList({ overview, change }: ServiceListProps): ReactElement {
  const { services, publicOrigin } = overview
  const [adding, setAdding] = useState(false)

  const addButton = (
    <Button tone="primary" onClick={() => setAdding(true)}>
      <Plus className="size-4" />
      New service
    </Button>
  )

  return (
    <Section title="Services" action={addButton}>
      {services.length === 0 && (
        <Empty>There are no services. Create one to get tokens for a dome and its presenter.</Empty>
      )}
      {/* Newest first, so that a new one appears by the button that made it. */}
      {services.toReversed().map((service) => (
        <ServiceCard key={service.id} service={service} origin={publicOrigin} change={change} />
      ))}
      {adding && <NewServiceDialog change={change} onClose={() => setAdding(false)} />}
    </Section>
  )
}
