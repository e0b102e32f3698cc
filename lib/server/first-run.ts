import type { Service } from '@/lib/protocol/service'
import type { Services } from './storage/installation'

export type WantedTokens = Partial<Pick<Service, 'hostToken' | 'clientToken'>>

/** Makes the show service, once: a service that was removed on purpose must not come back. */
export async function setUpFirstRun(services: Services, tokens: WantedTokens): Promise<void> {
  await services.addFirst((existing) => {
    const taken = (name: string): boolean =>
      existing.some((service) => service.name.toLowerCase() === name)
    let name = 'show'
    for (let number = 2; taken(name); number++) name = `show-${number}`
    return { name, guests: true, show: true, ...tokens }
  })
}
