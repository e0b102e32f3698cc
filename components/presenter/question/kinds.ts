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

export const KINDS: Record<QuestionKind, { name: string; Icon: LucideIcon }> = {
  choice: { name: 'Vote', Icon: ChartBarBig },
  quiz: { name: 'Quiz', Icon: Trophy },
  scale: { name: 'Scale', Icon: SlidersHorizontal },
  place: { name: 'Place', Icon: MapPin },
  rank: { name: 'Ranking', Icon: ListOrdered },
  words: { name: 'Words', Icon: WholeWord },
}
