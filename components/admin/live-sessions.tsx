import type { ReactElement } from 'react'
import { StatusLight } from '@/components/ui/status-light'
import type { LiveService, LiveSession } from '@/lib/protocol/admin'
import { Empty, Section } from './section'

export function LiveSessions({ services }: { services: LiveService[] }): ReactElement {
  const live = services.filter(({ session, connected }) => session ?? connected.clients > 0)

  return (
    <Section title="Live sessions">
      {live.length === 0 ? (
        <Empty>Nobody is connected. A session starts when a dome or another host arrives.</Empty>
      ) : (
        <ul className="grid grid-cols-1 gap-4 sm:max-lg:grid-cols-2">
          {live.toReversed().map((service) => (
            <SessionCard key={service.id} service={service} />
          ))}
        </ul>
      )}
    </Section>
  )
}

function SessionCard({ service }: { service: LiveService }): ReactElement {
  const { name, guests, session, connected } = service
  return (
    <li className="flex animate-rise flex-col rounded-2xl border border-line/70 bg-panel p-5">
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-1">
        <h3 className="min-w-0 font-medium wrap-anywhere">
          <bdi>{name}</bdi>
        </h3>
        <StatusLight tone={connected.host ? 'good' : 'waiting'}>
          {connected.host ? 'Host connected' : 'Waiting for host'}
        </StatusLight>
      </div>
      {session && guests && (
        <p className="mt-3 font-display text-4xl font-medium tracking-[0.12em] text-glow">
          <span className="sr-only">Code </span>
          {session.code}
        </p>
      )}
      <dl className="mt-auto grid grid-cols-[1fr_1fr_1.5fr] gap-3 pt-4">
        <Figure label="Guests" value={guests ? connected.guests.toLocaleString() : 'Off'} />
        <Figure label="Clients" value={connected.clients.toLocaleString()} />
        {session && <Figure label="Since" value={describeStart(session)} />}
      </dl>
    </li>
  )
}

function Figure({ label, value }: { label: string; value: string }): ReactElement {
  return (
    <div>
      <dt className="text-xs text-muted">{label}</dt>
      <dd className="mt-0.5 font-medium tabular-nums">{value}</dd>
    </div>
  )
}

function describeStart({ startedAt }: LiveSession): string {
  const start = new Date(startedAt)
  const today = start.toDateString() === new Date().toDateString()
  const day = today ? {} : ({ day: 'numeric', month: 'short' } as const)
  return start.toLocaleString([], { ...day, hour: 'numeric', minute: '2-digit' })
}
