import {
  ChartBarBig,
  ListOrdered,
  MapPin,
  MessageSquareText,
  SlidersHorizontal,
  Trophy,
  type LucideIcon,
} from 'lucide-react'
import type { QuestionKind } from '@/lib/protocol/question'

interface KindLook {
  kind: QuestionKind
  name: string
  icon: LucideIcon
  about: string
}

export const KINDS: KindLook[] = [
  {
    kind: 'choice',
    name: 'Vote',
    icon: ChartBarBig,
    about: 'Guests pick, and bars grow on the dome.',
  },
  {
    kind: 'quiz',
    name: 'Quiz',
    icon: Trophy,
    about: 'One answer is correct, and there is a leaderboard.',
  },
  {
    kind: 'scale',
    name: 'Slider',
    icon: SlidersHorizontal,
    about: 'Guests slide, which can move the sun or a layer.',
  },
  {
    kind: 'place',
    name: 'Map',
    icon: MapPin,
    about: 'Guests tap a map, and a heat map builds on the city.',
  },
  { kind: 'rank', name: 'Ranking', icon: ListOrdered, about: 'Guests put the options in order.' },
  {
    kind: 'words',
    name: 'Words',
    icon: MessageSquareText,
    about: 'Guests write a few words for a word cloud.',
  },
]

export const lookOfKind = (kind: QuestionKind | undefined): KindLook | undefined =>
  KINDS.find((look) => look.kind === kind)
