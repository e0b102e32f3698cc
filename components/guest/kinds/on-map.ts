// The kinds that are answered on a map. Their views are in ../map and ../plan, and load after joining.
import { later } from '@/components/guest/later'
import type { PhoneKind } from './kind'

export const place: PhoneKind<'place'> = {
  Answer: later((views) => views.PlaceAnswer),
  Result: later((views) => views.PlaceResult),
}

export const build: PhoneKind<'build'> = {
  Answer: later((views) => views.BuildAnswer),
  Result: later((views) => views.BuildResult),
  fillsScreen: true,
}
