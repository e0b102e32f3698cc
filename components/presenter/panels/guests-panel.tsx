import { Dices, Joystick, Pencil, UsersRound } from 'lucide-react'
import { useEffect, useState, type ReactElement, type SubmitEvent } from 'react'
import { ConfirmButton } from '@/components/presenter/controls/confirm-button'
import { Group, Hint } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { SearchField } from '@/components/presenter/controls/inputs'
import { counted, isolated } from '@/components/presenter/format'
import {
  canCommand,
  type PresenterProps,
  type Presenter,
  type ShowCommand,
} from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { Field } from '@/components/ui/field'
import { Switch } from '@/components/ui/switch'
import { MAX_NAME_LENGTH } from '@/lib/protocol/relay'
import { FindGuestsResponse } from '@/lib/protocol/show-request'
import type { GuestName } from '@/lib/protocol/show-state'

const NEW_AUDIENCE = {
  title: 'Start a new audience?',
  text: 'Every guest is sent away, and the show returns to its first scene with a new code. Their answers stay under Results.',
  goAhead: 'Send everyone away',
}

export function GuestsPanel({ presenter, show }: PresenterProps): ReactElement {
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

function GuestList({ presenter, show }: PresenterProps): ReactElement {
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

function RemovedGuests({ presenter, show }: PresenterProps): ReactElement {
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

interface GuestDialogProps {
  presenter: Presenter
  guest: GuestName
  onClose: () => void
}

/** The list moves as people arrive, so nobody is removed by a tap on the list itself. */
function GuestDialog({ presenter, guest, onClose }: GuestDialogProps): ReactElement {
  const { user } = guest
  const [name, setName] = useState(guest.name)
  const [error, setError] = useState<string>()

  function attempt(command: ShowCommand): void {
    void presenter.attempt(command).then((refusal) => (refusal ? setError(refusal) : onClose()))
  }

  function rename(event: SubmitEvent): void {
    event.preventDefault()
    attempt({ action: 'rename', user, name })
  }

  return (
    <div className="contents wrap-anywhere">
      <Dialog
        title={isolated(guest.name)}
        text="A guest who is removed stays out until you readmit them."
        cancelLabel="Cancel"
        onCancel={onClose}
      >
        <form onSubmit={rename} className="grid gap-2.5">
          <Field
            label="Name"
            dir="auto"
            required
            autoComplete="off"
            maxLength={MAX_NAME_LENGTH}
            value={name}
            error={error}
            onChange={(event) => setName(event.target.value)}
          />
          <Button type="submit" tone="primary" size="large">
            Rename
          </Button>
        </form>
        <Button
          size="large"
          className="text-bad"
          onClick={() => attempt({ action: 'remove', user })}
        >
          Remove from the show
        </Button>
      </Dialog>
    </div>
  )
}

const REFRESH_MS = 1000

/** The guests whose names have this in them, kept fresh. `undefined` until the server has answered. */
function useGuestSearch(
  { send, listen }: PresenterProps['presenter'],
  name: string,
): GuestName[] | undefined {
  const [found, setFound] = useState<GuestName[]>()
  if (!name && found) setFound(undefined)

  useEffect(() => {
    if (!name) return
    const stopListening = listen((message) => {
      const reply = FindGuestsResponse.safeParse(message).data
      if (reply?.name === name) setFound(reply.guests)
    })
    const ask = (): boolean => send({ type: 'FindGuestsRequest', name })
    const asker = setInterval(ask, REFRESH_MS)
    ask()
    return () => {
      clearInterval(asker)
      stopListening()
    }
  }, [name, send, listen])

  return found
}
