import { Command } from 'commander'
import * as z from 'zod'
import { Token, TokenRole, type Service } from '@/lib/protocol/service'
import type { Services } from '@/lib/server/storage/installation'
import { dataFlag, parseFlags } from './flags'
import { StoreFlags, withInstallation } from './with-installation'

const ServiceFlags = StoreFlags.extend({
  json: z.boolean().default(false),
  guests: z.boolean().optional(),
  show: z.boolean().optional(),
  hostToken: Token.optional(),
  clientToken: Token.optional(),
  only: TokenRole.optional(),
})
type ServiceFlags = z.infer<typeof ServiceFlags>

/** Returns what to print. */
type ServiceSubcommand = (services: Services, name: string, flags: ServiceFlags) => Promise<string>

export function serviceCommand(): Command {
  const service = new Command('service').description('manage services, also while serving')

  function subcommand(usage: string, description: string, action: ServiceSubcommand): Command {
    const command = service.command(usage).description(description).addOption(dataFlag())
    return command.action(async () => {
      const flags = parseFlags(ServiceFlags, command.opts())
      const name = command.args[0] ?? ''
      console.log(await withInstallation(flags, ({ services }) => action(services, name, flags)))
    })
  }

  subcommand('add <name>', 'add a service and print its tokens', add)
    .option('--guests', 'give its host a code that guests can join with')
    .option('--show', 'put a director between its guests and its host')
    .option('--host-token <token>', 'use this token, such as one from Omni')
    .option('--client-token <token>', 'use this token, such as one from Omni')
    .option('--json', 'print the service as JSON')
  subcommand('list', 'list the services with their tokens', list).option(
    '--json',
    'print them as JSON',
  )
  subcommand('rotate <name>', 'replace its tokens, disconnecting those who used them', rotate)
    .option('--only <role>', 'replace only the "host" or the "client" token')
    .option('--json', 'print the service as JSON')
  subcommand(
    'remove <name>',
    'remove a service and its results, disconnecting everyone in it',
    remove,
  )
  return service
}

const add: ServiceSubcommand = async (
  services,
  name,
  { guests, show, hostToken, clientToken, json },
) => present(await services.add({ name, guests, show, hostToken, clientToken }), json)

const list: ServiceSubcommand = async (services, _name, { json }) => {
  const all = await services.list()
  if (json) return JSON.stringify(all)
  return all.map((service) => present(service, false)).join('\n\n') || 'There are no services yet.'
}

const rotate: ServiceSubcommand = async (services, name, { only, json }) => {
  const { id } = await services.named(name)
  return present(await services.rotate(id, only ? [only] : TokenRole.options), json)
}

const remove: ServiceSubcommand = async (services, name) => {
  const service = await services.named(name)
  await services.remove(service.id)
  return `Removed "${service.name}".`
}

function present(service: Service, json: boolean): string {
  if (json) return JSON.stringify(service)
  const kind = `${service.show ? 'show' : 'plain'}, ${service.guests ? 'with' : 'no'} guests`
  return [
    `${service.name} (${kind})`,
    `  Host token    ${service.hostToken}`,
    `  Client token  ${service.clientToken}`,
  ].join('\n')
}
