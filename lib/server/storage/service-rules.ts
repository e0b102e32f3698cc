import { randomUUID } from 'node:crypto'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { Service, type TokenRole } from '@/lib/protocol/service'

export type NewService = Pick<Service, 'name'> & Partial<Omit<Service, 'id'>>
export type ServiceChanges = Partial<Omit<Service, 'id'>>

const sameName = (a: string, b: string): boolean =>
  a.trim().normalize().toLowerCase() === b.trim().normalize().toLowerCase()

export function serviceNamed(services: readonly Service[], name: string): Service {
  const service = services.find((known) => sameName(known.name, name))
  if (service) return service
  const names = services.map((known) => `"${known.name}"`)
  throw new UserError(`No service is named "${name}". There are: ${names.join(', ') || 'none'}.`)
}

export function newService(services: readonly Service[], wanted: NewService): Service {
  return checked(services, {
    id: randomUUID(),
    name: wanted.name,
    hostToken: wanted.hostToken ?? randomUUID(),
    clientToken: wanted.clientToken ?? randomUUID(),
    guests: wanted.guests ?? false,
    show: wanted.show ?? false,
  })
}

export function changedService(
  services: readonly Service[],
  id: string,
  changes: ServiceChanges,
): Service {
  const service = services.find((known) => known.id === id)
  if (!service) throw new UserError('That service no longer exists.')
  return checked(services, { ...service, ...changes })
}

export function freshTokens(roles: readonly TokenRole[]): ServiceChanges {
  return {
    ...(roles.includes('host') && { hostToken: randomUUID() }),
    ...(roles.includes('client') && { clientToken: randomUUID() }),
  }
}

function checked(services: readonly Service[], candidate: Service): Service {
  const parsed = Service.safeParse(candidate)
  if (!parsed.success) throw new UserError(describeProblem(parsed.error))
  const { id, name, hostToken, clientToken } = parsed.data

  if (hostToken === clientToken) throw new UserError('The host and client tokens must differ.')
  for (const other of services) {
    if (other.id === id) continue
    if (sameName(other.name, name)) {
      throw new UserError(`A service named "${other.name}" already exists.`)
    }
    const taken = [other.hostToken, other.clientToken]
    if (taken.includes(hostToken) || taken.includes(clientToken)) {
      throw new UserError(`That token already belongs to the service "${other.name}".`)
    }
  }
  return parsed.data
}
