import { LinkRefusal } from '@/lib/links/link'
import type { Query } from '@/lib/protocol/igloo-uri'
import { winnerOf } from '@/lib/protocol/question-text'
import { soundSettings, type SoundSwitch } from '@/lib/protocol/show-settings'
import { SoundLevel } from '@/lib/protocol/sound'
import { localize } from '@/lib/protocol/text'
import {
  Amount,
  isRelease,
  Name,
  queryOf,
  readArguments,
  Switch,
  type PathAction,
  type Paths,
  type Property,
} from './paths'

const type = 'ShowRequest'

/** A desk that names the scene or the round that it means is not obeyed once that has passed. */
const AIM = {
  from: Name.optional(),
  round: Amount.refine(Number.isSafeInteger, 'expected a whole number').optional(),
}

const step =
  (action: 'next' | 'previous' | 'open' | 'close' | 'reveal'): PathAction =>
  (client, query) =>
    client.command({ type, action, ...readArguments(query, AIM) })

const Volume = Amount.refine(
  (value) => SoundLevel.safeParse(value).success,
  'expected a number from 0 to 1',
)

const soundSwitch = (setting: SoundSwitch): Property => ({
  get: (client) => queryOf({ value: soundSettings(client.requireShow().settings)[setting] }),
  set(client, query) {
    const { value } = readArguments(query, { value: Switch })
    return client.adjust({ [setting]: value })
  },
})

export const SHOW_PATHS: Paths = {
  properties: {
    'show/code': { get: (client) => queryOf({ value: client.requireShow().code ?? '' }) },
    'show/guests': { get: (client) => queryOf({ value: client.requireShow().guests }) },
    'show/scene': {
      get(client) {
        const { scene, scenes } = client.requireShow()
        const number = scenes.findIndex(({ id }) => id === scene.id) + 1
        return queryOf({ value: scene.id, number, title: localize(scene.title) })
      },
      /** By its id, or by its number in the running order for desks that send only numbers. */
      set(client, query) {
        const { value } = readArguments(query, { value: Name })
        const { scenes } = client.requireShow()
        const scene = scenes.find(({ id }) => id === value) ?? scenes[Number(value) - 1]
        if (!scene && isRelease(query)) return
        if (!scene) throw new LinkRefusal('invalidAddress', `There is no scene "${value}"`)
        return client.command({ type, action: 'goto', scene: scene.id })
      },
    },
    'show/blackout': {
      get: (client) => queryOf({ value: client.requireShow().blackout }),
      set: (client, query) =>
        client.command({
          type,
          action: 'blackout',
          on: readArguments(query, { value: Switch }).value,
        }),
    },
    'sound/volume': {
      get: (client) => queryOf({ value: soundSettings(client.requireShow().settings).volume }),
      set(client, query) {
        const { value } = readArguments(query, { value: Volume })
        return client.adjust({ volume: value })
      },
    },
    'sound/mute': soundSwitch('muted'),
    'sound/music': soundSwitch('music'),
    'sound/effects': soundSwitch('effects'),
    'sound/captions': soundSwitch('captions'),
    'question/round': {
      get: (client) => queryOf({ value: client.requireShow().question?.round ?? '' }),
    },
    'question/tally': {
      get(client): Query {
        const { question } = client.requireShow()
        if (!question) return queryOf({ id: '', open: false, answered: 0 })
        const { id, open, answered } = question
        const options =
          'options' in question
            ? question.options.map((option): Query[number] => [
                'option',
                queryOf({
                  id: option.id,
                  name: localize(option.label),
                  value: question.tally?.[option.id] ?? 0,
                }),
              ])
            : []
        return [...queryOf({ id, open, answered }), ...options]
      },
    },
    'question/winner': {
      /** Not before the reveal, or the lights would give it away. */
      get(client) {
        const { question } = client.requireShow()
        if (!question?.revealed) return queryOf({ id: question?.id ?? '', value: '' })
        const tie = 'tie' in question ? question.tie : undefined
        return queryOf({
          id: question.id,
          value: winnerOf(question) ?? '',
          ...(tie && { tie: tie.settledBy ?? 'level' }),
        })
      },
    },
  },
  actions: {
    'show/next': step('next'),
    'show/previous': step('previous'),
    'question/open': step('open'),
    'question/close': step('close'),
    'question/reveal': step('reveal'),
  },
}
