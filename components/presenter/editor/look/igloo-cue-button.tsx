import { Cylinder } from 'lucide-react'
import { useId, useState, type FormEvent, type ReactElement } from 'react'
import { Sheet } from '@/components/presenter/controls/sheet'
import { useFetched } from '@/components/presenter/use-fetched'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import { problemWith, SHOW_WORDS, type IglooRequest } from '@/lib/protocol/igloo'
import { IGLOO_LINK, LinkList, LINKS_ROUTE } from '@/lib/protocol/links'

interface IglooCueButtonProps {
  presenter: Presenter
  onAdd: (cue: IglooRequest) => void
}

/** Shown only where the server has an Igloo room. */
export function IglooCueButton({ presenter, onAdd }: IglooCueButtonProps): ReactElement | null {
  const links = useFetched(presenter, LINKS_ROUTE, LinkList).data?.links
  const [command, setCommand] = useState<string>()
  const [error, setError] = useState('')
  const form = useId()
  if (!links?.some(({ name }) => name === IGLOO_LINK)) return null

  function add(event: FormEvent): void {
    event.preventDefault()
    const problem = problemWith(command ?? '')
    setError(problem)
    if (problem) return
    onAdd({ type: 'IglooRequest', command: command?.trim() ?? '' })
    setCommand(undefined)
  }

  return (
    <>
      <Button onClick={() => setCommand('')}>
        <Cylinder className="size-4" />
        Command the room
      </Button>
      {command !== undefined && (
        <Sheet
          title="Command the Igloo room"
          className="w-xl"
          onClose={() => setCommand(undefined)}
          footer={
            <Button tone="primary" type="submit" form={form}>
              Add the cue
            </Button>
          }
        >
          <form id={form} onSubmit={add}>
            <Field
              label="Command"
              placeholder="session/load?name=Park"
              hint={`A value can hold ${SHOW_WORDS.map((word) => `$${word}`).join(', ')}.`}
              error={error || undefined}
              value={command}
              spellCheck={false}
              onChange={({ target }) => setCommand(target.value)}
            />
          </form>
        </Sheet>
      )}
    </>
  )
}
