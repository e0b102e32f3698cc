import type { AnswerValue } from '@/lib/protocol/answer'
import type { Option, Question } from '@/lib/protocol/question'
import { localize, type Text } from '@/lib/protocol/text'
import { nearestStep } from '@/lib/show/kinds/scale'
import { favouring, scatter, type Random } from './random'

const KNOWS_THE_ANSWER = 0.5

const WORDS: Text[] = [
  { en: 'green', sv: 'grön' },
  { en: 'lively', sv: 'levande' },
  { en: 'home', sv: 'hemma' },
  { en: 'water', sv: 'vatten' },
  { en: 'calm', sv: 'lugn' },
  { en: 'bicycles', sv: 'cyklar' },
  { en: 'friendly', sv: 'vänlig' },
  { en: 'tall', sv: 'hög' },
  { en: 'trees', sv: 'träd' },
  { en: 'safe', sv: 'trygg' },
  { en: 'windy', sv: 'blåsig' },
  { en: 'bright', sv: 'ljus' },
  { en: 'playful', sv: 'lekfull' },
  { en: 'crowded', sv: 'trång' },
]

export const POSTS: Text[] = [
  { en: 'How tall is the tallest building?', sv: 'Hur hög är den högsta byggnaden?' },
  { en: 'Where does the map come from?', sv: 'Var kommer kartan ifrån?' },
  { en: 'Can we see the city at night?', sv: 'Kan vi få se staden på natten?' },
  { en: 'Who decides where new homes go?', sv: 'Vem bestämmer var det byggs bostäder?' },
  { en: 'What happens here in a flood?', sv: 'Vad händer här vid en översvämning?' },
  { en: 'Which street is the quietest?', sv: 'Vilken gata är tystast?' },
]

/** Makes up how a room leans on a question. Each call of the result is one guest's answer. */
export function roomOpinion(
  question: Question,
  language: string,
  random: Random,
): () => AnswerValue {
  switch (question.kind) {
    case 'choice': {
      const order = preferences(question.options, random)
      return () => order().slice(0, 1 + Math.floor(random() * question.max))
    }
    case 'quiz': {
      const order = preferences(question.options, random)
      return () => (random() < KNOWS_THE_ANSWER ? question.correct : order().slice(0, 1))
    }
    case 'rank':
      return preferences(question.options, random)
    case 'scale': {
      const { min, max } = question
      const middle = 0.3 + 0.4 * random()
      return () => nearestStep(question, min + (max - min) * (middle + 0.45 * scatter(random)))
    }
    case 'place': {
      const somewhere = (): number => 0.25 + 0.5 * random()
      const spots = Array.from({ length: 4 }, () => ({ u: somewhere(), v: somewhere() }))
      return () => {
        const { u = 0.5, v = 0.5 } = favouring(spots, random) ?? {}
        const reach = random() < 0.8 ? 0.1 : 0.25
        return { u: u + reach * scatter(random), v: v + reach * scatter(random) }
      }
    }
    case 'words':
      return () => localize(favouring(WORDS, random) ?? '', [language])
  }
}

/** Each option has an appeal to the room, and each guest a taste of their own on top. */
function preferences(options: Option[], random: Random): () => string[] {
  const appeals = options.map(({ id }) => ({ id, appeal: 0.4 * random() }))
  return () =>
    appeals
      .map(({ id, appeal }) => ({ id, liking: appeal + random() }))
      .sort((a, b) => b.liking - a.liking)
      .map(({ id }) => id)
}
