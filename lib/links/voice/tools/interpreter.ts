// The tool interpreter: it checks what the model asks for, and does it as a presenter would.
import type { RealtimeFunctionTool } from 'openai/resources/realtime/realtime'
import * as z from 'zod'
import type { Seat } from '@/lib/links/seat'
import type { ToolCall } from '@/lib/links/voice/realtime-events'
import { Emotion, type GuideTool } from '@/lib/protocol/guide'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem, errorMessage } from '@/lib/protocol/problem'
import { askAudience, readResults } from './audience-tools'
import { flyTo, setTime, showLayers } from './picture-tools'
import { tool, type Outcome, type Surroundings, type Tool } from './tool'

export interface InterpreterOptions {
  /** Asked at each call, since the presenter may have changed it since the model was told. */
  allowed: () => readonly GuideTool[]
  takeSeat: () => Seat | undefined
  city: () => Promise<Surroundings>
  feel: (emotion: Emotion) => void
}

const setEmotion = tool({
  description: 'Sets the face that you show on the dome.',
  parameters: z.object({ emotion: Emotion }),
  run({ emotion }, context) {
    context.feel(emotion)
    return {}
  },
})

const TOOLS: Record<GuideTool, Tool> = {
  show_layers: showLayers,
  set_time: setTime,
  fly_to: flyTo,
  ask_audience: askAudience,
  read_results: readResults,
}

export class Interpreter {
  constructor(private readonly options: InterpreterOptions) {}

  get definitions(): RealtimeFunctionTool[] {
    return [...this.tools].map(([name, { description, parameters }]) => ({
      type: 'function',
      name,
      description,
      parameters: { ...z.toJSONSchema(parameters, { io: 'input' }), $schema: undefined },
    }))
  }

  /** Never rejects: whatever is wrong is for the model to hear. */
  async run(call: ToolCall): Promise<Outcome & { output: object }> {
    let seat: Seat | undefined
    const takeSeat = async (): Promise<Seat> => {
      seat ??= this.options.takeSeat()
      if (!seat) throw new Error('The show cannot be reached')
      await seat.seated
      return seat
    }
    try {
      const { done, output } = await this.attempt(call, takeSeat)
      return { done, output: { ok: true, ...output } }
    } catch (cause) {
      const error = errorMessage(cause)
      return { done: `${call.name} failed. ${error}`, output: { ok: false, error } }
    } finally {
      seat?.close()
    }
  }

  private get tools(): Map<string, Tool> {
    const allowed = this.options.allowed().map((name) => [name, TOOLS[name]] as const)
    return new Map([['set_emotion', setEmotion], ...allowed])
  }

  private async attempt(
    { name, arguments: text }: ToolCall,
    seat: () => Promise<Seat>,
  ): Promise<Outcome> {
    const city = await this.options.city()
    const wanted = this.tools.get(name)
    if (!wanted) {
      throw new Error(
        Object.hasOwn(TOOLS, name)
          ? 'The presenter does not allow it now'
          : 'There is no such tool',
      )
    }
    const json = parseJson(text.trim() || '{}')
    if (json === undefined) throw new Error('The arguments are not JSON')
    const given = wanted.parameters.safeParse(json)
    if (!given.success) throw new Error(describeProblem(given.error))
    return wanted.run(given.data, { seat, city, feel: this.options.feel })
  }
}
