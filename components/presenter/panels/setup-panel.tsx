import { Drama } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Group, Hint } from '@/components/presenter/controls/group'
import { Segments } from '@/components/presenter/controls/inputs'
import { canCommand, type PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Switch } from '@/components/ui/switch'
import { languageName } from '@/lib/authoring/place-name'
import { domeLanguage, type NamePolicy, type ShowSettings } from '@/lib/protocol/show-settings'
import { CityChoice } from './city-choice'
import { LinkStates } from './link-states'
import { ProblemList, ShowChoice } from './show-choice'

const SWITCHES = [
  { setting: 'approval', label: 'Approve text first', hint: 'Questions and words wait for you.' },
  { setting: 'posts', label: 'Guests’ questions', hint: 'They can send and upvote them.' },
  { setting: 'reactions', label: 'Reactions', hint: 'Emoji float up the dome.' },
  { setting: 'exhibit', label: 'Exhibit mode', hint: 'The show runs and loops by itself.' },
] as const

const NAME_POLICIES: { value: NamePolicy; text: string; hint: string }[] = [
  { value: 'typed', text: 'As typed', hint: 'Names show at once, if the word filter passes them.' },
  {
    value: 'approved',
    text: 'Once approved',
    hint: 'Guests have made-up names until you approve theirs, under Messages.',
  },
  { value: 'generated', text: 'Made up', hint: 'Everyone has a name like Brave Otter.' },
]

const CROWDS = [10, 100, 500].map((value) => ({ value, text: String(value) }))

export function SetupPanel(common: PresenterProps): ReactElement {
  const { presenter, show } = common
  const { approval, names } = show.settings
  const configure = (settings: Partial<ShowSettings>): void =>
    presenter.command({ action: 'configure', settings })

  return (
    <>
      <div className="flex min-w-0 flex-col gap-5">
        {show.problems.length > 0 && (
          <Group title="Problems now">
            <ProblemList problems={show.problems} />
          </Group>
        )}
        <ShowChoice {...common} />
        {show.languages.length > 1 && (
          <Group title="Language on the dome">
            <Segments
              label="Language on the dome"
              choices={show.languages.map((value) => ({ value, text: languageName(value) }))}
              current={domeLanguage(show.settings, show.languages)}
              onPick={(language) => configure({ language })}
            />
          </Group>
        )}
        <Rehearsal {...common} />
        <LinkStates presenter={presenter} />
      </div>
      <div className="flex min-w-0 flex-col gap-5">
        <CityChoice {...common} />
        <Group title="House rules">
          <Switch
            label="School class"
            hint="Names and texts wait for you."
            on={approval && names !== 'typed'}
            onSwitch={(on) =>
              configure(
                on
                  ? { approval: true, names: names === 'typed' ? 'approved' : names }
                  : { names: 'typed' },
              )
            }
          />
          {SWITCHES.map(({ setting, ...words }) => (
            <Switch
              key={setting}
              {...words}
              on={show.settings[setting]}
              onSwitch={(on) => configure({ [setting]: on })}
            />
          ))}
        </Group>
        <Group title="Guests’ names">
          <Segments
            label="Guests’ names"
            choices={NAME_POLICIES}
            current={names}
            onPick={(names) => configure({ names })}
          />
          <Hint>{NAME_POLICIES.find(({ value }) => value === names)?.hint}</Hint>
        </Group>
      </div>
    </>
  )
}

function Rehearsal({ presenter, show }: PresenterProps): ReactElement {
  const [guests, setGuests] = useState(100)
  if (show.rehearsal) {
    return (
      <Group title="Rehearsal">
        <Hint>When you end it, the show returns to where it was.</Hint>
      </Group>
    )
  }

  return (
    <Group title="Rehearsal">
      <Hint>Try the show with this many simulated guests.</Hint>
      <div className="grid grid-cols-[1fr_auto] gap-2">
        <Segments label="Simulated guests" choices={CROWDS} current={guests} onPick={setGuests} />
        <Button
          disabled={!canCommand(presenter)}
          onClick={() => presenter.command({ action: 'rehearse', guests })}
        >
          <Drama className="size-4" />
          Rehearse
        </Button>
      </div>
    </Group>
  )
}
