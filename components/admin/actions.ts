import type { Attendance, LiveService } from '@/lib/protocol/admin'
import type { TokenRole } from '@/lib/protocol/service'
import type { AdminApi } from './api'

export type ServiceSetting = 'guests' | 'show'

/** What can be done to a service that may disturb those who are in it. */
export type ServiceAction =
  | { kind: 'switch'; setting: ServiceSetting; on: boolean }
  | { kind: 'rotate'; role: TokenRole }
  | { kind: 'remove' }

export interface Warning {
  title: string
  text: string
  submitLabel: string
}

export function carryOut(action: ServiceAction, id: string, api: AdminApi): Promise<void> {
  switch (action.kind) {
    case 'switch':
      return api.edit(id, { [action.setting]: action.on })
    case 'rotate':
      return api.rotate(id, action.role)
    case 'remove':
      return api.remove(id)
  }
}

/** A switch can be switched back, so it asks only when somebody would notice. */
export function needsConfirming(
  action: ServiceAction,
  { session, connected }: LiveService,
): boolean {
  if (action.kind !== 'switch') return true
  if (action.setting === 'guests') return !action.on && session !== null
  return isInUse({ session, connected })
}

export function isInUse({ session, connected }: Attendance): boolean {
  return session !== null || connected.clients > 0 || Boolean(connected.displays)
}

export function warningFor(action: ServiceAction, service: LiveService): Warning {
  switch (action.kind) {
    case 'switch':
      return action.setting === 'guests' ? guestsWarning(service) : showWarning(action.on, service)
    case 'rotate':
      return rotationWarning(action.role, service)
    case 'remove':
      return {
        title: `Remove “${service.name}”?`,
        text: `${disconnects(service.connected)} Its tokens stop working and its results are deleted. This cannot be undone.`,
        submitLabel: 'Remove service',
      }
  }
}

function guestsWarning({ name, connected: { guests } }: LiveService): Warning {
  return {
    title: 'Turn guests off?',
    text: `${disconnects({ guests })} The code of “${name}” stops working until guests are on again.`,
    submitLabel: 'Turn guests off',
  }
}

function showWarning(on: boolean, { name }: LiveService): Warning {
  const state = on ? 'on' : 'off'
  const effect = on
    ? 'Its guests will only be able to vote, and their own messages will no longer reach the host.'
    : 'Voting stops at once, and the presenter can no longer run the show.'
  return {
    title: `Turn the show ${state}?`,
    text: `“${name}” is in use. ${effect}`,
    submitLabel: `Turn the show ${state}`,
  }
}

function rotationWarning(role: TokenRole, { name, connected, session }: LiveService): Warning {
  const { host, displays, clients, guests } = connected
  const guestsStay = session?.resumable ?? false
  const sentences = [
    disconnects(
      role === 'client' ? { clients } : { host, displays, guests: guestsStay ? 0 : guests },
    ),
    role === 'host' &&
      guestsStay &&
      guests > 0 &&
      'Guests stay while the session waits for its host.',
    `Every ${role} of “${name}” will need the new token or link.`,
  ]
  return {
    title: `Rotate the ${role} token?`,
    text: sentences.filter(Boolean).join(' '),
    submitLabel: 'Rotate token',
  }
}

function disconnects(connected: Partial<LiveService['connected']>): string {
  const { host, displays, clients, guests } = connected
  const people = [
    host && 'the host',
    counted(displays, 'display'),
    counted(clients, 'client'),
    counted(guests, 'guest'),
  ]
  const list = new Intl.ListFormat('en-GB').format(people.filter((who) => typeof who === 'string'))
  return list ? `This disconnects ${list}.` : 'This disconnects nobody right now.'
}

function counted(count: number | undefined, noun: string): string | undefined {
  return count ? `${count} ${noun}${count === 1 ? '' : 's'}` : undefined
}
