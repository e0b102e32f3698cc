import { domeView } from './dome-view'
import { flatView, tableView } from './straight-views'
import type { View } from './view'
import type { ViewOptions } from './view-options'

export function createView(options: ViewOptions): View {
  switch (options.view) {
    case 'flat':
      return flatView()
    case 'dome':
      return domeView(options)
    case 'table':
      return tableView()
  }
}
