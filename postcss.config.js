// Imported rather than named, because Tailwind's CommonJS build does not load before Node 20.19.
import tailwind from '@tailwindcss/postcss'

export default { plugins: [tailwind()] }
