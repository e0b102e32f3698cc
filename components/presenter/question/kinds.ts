import {
  ChartBarBig,
  ListOrdered,
  MapPin,
  SlidersHorizontal,
  Trophy,
  WholeWord,
  type LucideIcon,
} from 'lucide-react'
import type { QuestionKind } from '@/lib/protocol/question'

interface KindLook {
  name: string
  Icon: LucideIcon
  about: string
}

/** The one name and icon of each kind of question, wherever a person meets it. */
export const KINDS: Record<QuestionKind, KindLook> = {
  choice: { name: 'Vote', Icon: ChartBarBig, about: 'Guests pick, and bars grow on the dome.' },
  quiz: { name: 'Quiz', Icon: Trophy, about: 'One answer is correct, and there is a leaderboard.' },
  scale: {
    name: 'Slider',
    Icon: SlidersHorizontal,
    about: 'Guests slide, which can move the sun or a layer.',
  },
  place: {
    name: 'Map',
    Icon: MapPin,
    about: 'Guests tap a map, and a heat map builds on the city.',
  },
  rank: { name: 'Ranking', Icon: ListOrdered, about: 'Guests put the options in order.' },
  words: { name: 'Words', Icon: WholeWord, about: 'Guests write a few words for a word cloud.' },
}
