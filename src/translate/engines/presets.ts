interface Preset {
  /** Undefined if each account has its own URL. */
  baseUrl?: string
  apiKeyEnv?: string
  /** Runs on the user's machine: the key is optional, the context is small and replies are slow. */
  isLocal?: boolean
  /** Sent with every request. Several providers refuse fields that they do not know, so most have none. */
  fields?: Record<string, unknown>
  /** The provider's name for `max_tokens`. */
  limitField?: string
  /** The `extraBody` that stops a model from thinking, if that is not OpenAI's `reasoning_effort`. */
  thinkingOff?: string
  /** What to do if nothing answers at `baseUrl`. */
  unreachableHint?: string
}

export const PRESET_NAMES = [
  'openai',
  'azure',
  'anthropic',
  'gemini',
  'deepseek',
  'groq',
  'mistral',
  'openrouter',
  'siliconflow',
  'ollama',
  'lmstudio',
  'llamacpp',
] as const

export type PresetName = (typeof PRESET_NAMES)[number]

/** No preset names a model: providers withdraw them. */
const PRESETS: Record<PresetName, Preset> = {
  openai: {
    baseUrl: 'https://api.openai.com/v1',
    apiKeyEnv: 'OPENAI_API_KEY',
    limitField: 'max_completion_tokens',
  },
  azure: { apiKeyEnv: 'AZURE_OPENAI_API_KEY', limitField: 'max_completion_tokens' },
  anthropic: { baseUrl: 'https://api.anthropic.com/v1', apiKeyEnv: 'ANTHROPIC_API_KEY' },
  gemini: { baseUrl: 'https://generativelanguage.googleapis.com/v1beta/openai', apiKeyEnv: 'GEMINI_API_KEY' },
  // DeepSeek and SiliconFlow think by default, which makes translating several times slower and costlier.
  deepseek: {
    baseUrl: 'https://api.deepseek.com',
    apiKeyEnv: 'DEEPSEEK_API_KEY',
    fields: { thinking: { type: 'disabled' } },
  },
  groq: { baseUrl: 'https://api.groq.com/openai/v1', apiKeyEnv: 'GROQ_API_KEY' },
  mistral: { baseUrl: 'https://api.mistral.ai/v1', apiKeyEnv: 'MISTRAL_API_KEY' },
  openrouter: { baseUrl: 'https://openrouter.ai/api/v1', apiKeyEnv: 'OPENROUTER_API_KEY' },
  siliconflow: {
    baseUrl: 'https://api.siliconflow.cn/v1',
    apiKeyEnv: 'SILICONFLOW_API_KEY',
    fields: { enable_thinking: false },
  },
  // Without these fields Ollama uses a temperature of 1, whatever the model's own file says, and lets a model
  // think until its small context is full.
  ollama: {
    baseUrl: 'http://localhost:11434/v1',
    isLocal: true,
    fields: { temperature: 0.3, reasoning_effort: 'none' },
    unreachableHint: 'Start Ollama, or set engine.baseUrl if it listens elsewhere.',
  },
  lmstudio: {
    baseUrl: 'http://localhost:1234/v1',
    apiKeyEnv: 'LM_API_TOKEN',
    isLocal: true,
    unreachableHint: "Start LM Studio's server, or set engine.baseUrl if it listens elsewhere.",
  },
  llamacpp: {
    baseUrl: 'http://127.0.0.1:9931/v1',
    apiKeyEnv: 'LLAMA_API_KEY',
    isLocal: true,
    thinkingOff: '{ chat_template_kwargs: { enable_thinking: false } }',
    unreachableHint:
      'Start llama-server. Many builds listen on port 8080: for those, set engine.baseUrl or --base-url to http://127.0.0.1:8080/v1.',
  },
}

/** Empty for a provider that has no preset. */
export function presetOf(provider: PresetName | 'openai-compatible'): Preset {
  return provider !== 'openai-compatible' && Object.hasOwn(PRESETS, provider) ? PRESETS[provider] : {}
}
