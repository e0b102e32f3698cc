// Imported rather than named, because Tailwind's CommonJS build does not load before Node 20.19.
import tailwind from '@tailwindcss/postcss'

/**
 * Browsers before iOS 15.4 and Chrome 99 skip all that is in a cascade layer. Tailwind writes its
 * layers in their order of precedence, so their rules can stand without them.
 */
const withoutLayers = {
  postcssPlugin: 'without-layers',
  OnceExit(sheet) {
    sheet.walkAtRules('layer', (layer) => {
      // Tailwind's defaults for browsers without `@property`, which it alone writes last.
      if (layer.params === 'properties') sheet.prepend(layer.nodes ?? [])
      layer.replaceWith(layer.nodes ?? [])
    })
  },
}

export default { plugins: [tailwind(), withoutLayers] }
