import { domeView } from './dome-view'
import { panoramaView } from './panorama-view'
import { flatView, tableView } from './straight-views'
import type { View } from './view'
import type { ViewOptions } from './view-options'

/** It follows later changes to all options but the view itself. */
export function createView(options: () => ViewOptions): View {
  switch (options().view) {
    case 'flat':
      return flatView()
    case 'dome':
    case 'mirror':
      return domeView(options)
    case 'table':
      return tableView()
    case 'panorama':
      return panoramaView()
  }
}
