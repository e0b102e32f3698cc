import type { ZodType } from 'zod'
import { freeShowName } from '@/lib/authoring/edits'
import { ApiError } from '@/lib/protocol/content'
import { parseJson } from '@/lib/protocol/json'
import {
  DeletedShow,
  SavedShow,
  SHOW_ROUTES,
  ShowList,
  showRoute,
  StoredShow,
  type ShowSummary,
} from '@/lib/protocol/show-library'

const PATIENCE_MS = 20_000

class ShowApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message)
  }
}

export const hasStatus = (error: unknown, status: number): boolean =>
  error instanceof ShowApiError && error.status === status

/** The library's routes. Each call rejects with a sentence for the user. */
export class ShowApi {
  constructor(
    private readonly token: string,
    private readonly origin = '',
  ) {}

  async list(): Promise<ShowSummary[]> {
    return (await this.call('GET', SHOW_ROUTES.list, ShowList)).shows
  }

  read(name: string): Promise<StoredShow> {
    return this.call('GET', showRoute(name), StoredShow)
  }

  save(name: string, revision: string, content: object): Promise<SavedShow> {
    return this.call('PUT', showRoute(name), SavedShow, { 'if-match': `"${revision}"` }, content)
  }

  /** Finds a name for its file from the title. */
  async create(title: string, content: object): Promise<SavedShow> {
    const taken = (await this.list()).map(({ name }) => name)
    const route = showRoute(freeShowName(title, taken))
    return this.call('PUT', route, SavedShow, { 'if-none-match': '*' }, content)
  }

  delete({ name, revision }: ShowSummary): Promise<DeletedShow> {
    return this.call('DELETE', showRoute(name), DeletedShow, { 'if-match': `"${revision}"` })
  }

  private async call<Reply>(
    method: string,
    route: string,
    schema: ZodType<Reply>,
    headers: Record<string, string> = {},
    content?: object,
  ): Promise<Reply> {
    const response = await fetch(this.origin + route, {
      method,
      headers: { ...headers, authorization: `Bearer ${this.token}` },
      body: content && JSON.stringify(content),
      signal: AbortSignal.timeout(PATIENCE_MS),
    }).catch(() => Promise.reject(new Error('The server cannot be reached.')))

    const body = parseJson(await response.text())
    if (response.ok) return schema.parse(body)
    const reason = ApiError.safeParse(body).data?.error
    throw new ShowApiError(response.status, reason ?? `The server answered ${response.status}.`)
  }
}
