import type { Tags } from './tags'

/** Structures with no windows, or with none that come in rows. */
const WINDOWLESS = new Set(
  [
    'garage garages shed barn hangar container service bunker ruins',
    'silo storage_tank gasometer digester chimney cooling_tower crane',
    'water_tower transformer_tower bell_tower watchtower lighthouse windmill mast antenna',
    'cathedral church chapel mosque minaret synagogue temple shrine',
    'stadium grandstand ship bridge column wall steps monument obelisk triumphal_arch',
  ].flatMap((types) => types.split(' ')),
)
const TYPE_KEYS = ['building', 'building:part', 'man_made', 'historic']

/** `usually` holds where the tags do not say. For a part, that is what its building has. */
export function hasWindows(tags: Tags, usually = true): boolean {
  const stated = tags.get('window') ?? tags.get('windows')
  if (stated !== undefined) return stated !== 'no'
  // `building=tower` alone does not count, because people also use it for skyscrapers.
  const isTower = tags.get('man_made') === 'tower' || tags.get('historic') === 'tower'
  return usually && !isTower && !TYPE_KEYS.some((key) => WINDOWLESS.has(tags.get(key) ?? ''))
}
