import { Dices, Joystick, Pencil, UsersRound } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { ConfirmButton } from '@/components/presenter/controls/confirm-button'
import { Group, Hint } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { SearchField } from '@/components/presenter/controls/search-field'
import { counted, isolated } from '@/components/presenter/format'
import { canCommand, type DeskProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Switch } from '@/components/ui/switch'
import type { GuestName } from '@/lib/protocol/show-state'
import { GuestDialog } from './guest-dialog'
import { useGuestSearch } from './use-guest-search'

const NEW_AUDIENCE = {
  title: 'Start a new audience?',
  text: 'Every guest is sent away, and the show returns to its first scene with a new code. Their answers stay under Results.',
  goAhead: 'Send everyone away',
}

export function GuestsPanel({ presenter, show }: DeskProps): ReactElement {
  const { command } = presenter
  const disabled = !canCommand(presenter)

  return (
    <>
      <div className="flex min-w-0 flex-col gap-3">
        <Switch
          label="Lock the room"
          hint="Nobody can join or change name."
          on={show.locked}
          onSwitch={(on) => command({ action: 'lock', on })}
        />
        <div className="flex flex-wrap gap-2 [&>button]:flex-auto [&>button]:px-3">
          <Button
            disabled={disabled || show.guests === 0}

            onClick={() => command({ action: 'steerRandom' })}
          >
            <Dices className="size-4" />
            Marker to a random guest
          </Button>
          <ConfirmButton
            key={show.code}
            disabled={disabled}
            confirmation={NEW_AUDIENCE}
            onConfirm={() => command({ action: 'end' })}
          >
            <UsersRound className="size-4" />
            New audience
          </ConfirmButton>
        </div>
        {show.removed.length > 0 && <RemovedGuests presenter={presenter} show={show} />}
      </div>
      <GuestList presenter={presenter} show={show} />
    </>
  )
}

const ROW = 'flex items-center border-b border-line/50 text-sm last:border-0'

function GuestList({ presenter, show }: DeskProps): ReactElement {
  const [search, setSearch] = useState('')
  const [edited, setEdited] = useState<GuestName>()
  const found = useGuestSearch(presenter, search.trim())
  const guests = found ?? show.roster.toReversed()
  const unlisted = show.guests - guests.length

  return (
    <Group title={counted(show.guests, 'guest')}>
      <SearchField label="Find a guest" value={search} onChange={setSearch} />
      <ul aria-label="Guests">
        {guests.map(({ user, name, typed }) => {
          const steers = user === show.steering?.user
          return (
            <li key={user} className={ROW}>
              <span className="min-w-0 flex-1 truncate">
                <bdi>{name}</bdi>
                {typed && (
                  <span className="ms-2 text-muted">
                    typed “<bdi>{typed}</bdi>”
                  </span>
                )}
              </span>
              <IconButton
                icon={Joystick}
                label={`Hand ${isolated(name)} the marker`}
                aria-pressed={steers}
                onClick={() => presenter.command({ action: 'steer', user: steers ? null : user })}
              />
              <IconButton
                icon={Pencil}
                label={`Rename or remove ${isolated(name)}`}
                onClick={() => setEdited({ user, name })}
              />
            </li>
          )
        })}
      </ul>
      {guests.length === 0 && (
        <Hint>{found ? 'No guest has that name.' : 'Names appear here as people arrive.'}</Hint>
      )}
      {!found && unlisted > 0 && <Hint>Search to find the other {unlisted}.</Hint>}
      {edited && (
        <GuestDialog presenter={presenter} guest={edited} onClose={() => setEdited(undefined)} />
      )}
    </Group>
  )
}

function RemovedGuests({ presenter, show }: DeskProps): ReactElement {
  return (
    <Group title="Removed">
      <ul>
        {show.removed.map(({ user, name }) => (
          <li key={user} className={ROW}>
            <span className="min-w-0 flex-1 truncate text-muted">
              <bdi>{name}</bdi>
            </span>
            <Button
              tone="quiet"
              aria-label={`Readmit ${isolated(name)}`}
              onClick={() => presenter.command({ action: 'readmit', user })}
            >
              Readmit
            </Button>
          </li>
        ))}
      </ul>
    </Group>
  )
}
