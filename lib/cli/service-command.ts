import { Command } from 'commander'
import * as z from 'zod'
import { Token, TokenRole, type Service } from '@/lib/protocol/service'
import { ServiceStore } from '@/lib/server/storage/service-store'
import { dataFlag, DataFlags, parseFlags } from './flags'
import { withDatabase } from './with-database'

const Flags = DataFlags.extend({
  json: z.boolean().default(false),
  guests: z.boolean().optional(),
  show: z.boolean().optional(),
  hostToken: Token.optional(),
  clientToken: Token.optional(),
  only: TokenRole.optional(),
})
type Flags = z.infer<typeof Flags>

/** Returns what to print. */
type Action = (services: ServiceStore, name: string, flags: Flags) => string

export function serviceCommand(): Command {
  const service = new Command('service').description('manage services, also while serving')

  function subcommand(usage: string, description: string, action: Action): Command {
    const command = service.command(usage).description(description).addOption(dataFlag())
    return command.action(async () => {
      const flags = parseFlags(Flags, command.opts())
      const output = await withDatabase(flags.data, (database) =>
        database.transaction(() =>
          action(new ServiceStore(database), command.args[0] ?? '', flags),
        ),
      )
      console.log(output)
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

const add: Action = (services, name, { guests, show, hostToken, clientToken, json }) =>
  present(services.add({ name, guests, show, hostToken, clientToken }), json)

const list: Action = (services, _name, { json }) => {
  if (json) return JSON.stringify(services.list())
  const entries = services.list().map((service) => present(service, false))
  return entries.join('\n\n') || 'There are no services yet.'
}

const rotate: Action = (services, name, { only, json }) =>
  present(services.rotate(services.named(name).id, only ? [only] : TokenRole.options), json)

const remove: Action = (services, name) => {
  const service = services.named(name)
  services.remove(service.id)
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
