interface Preset {
  /** Absent where each account has its own. */
  baseUrl?: string
  apiKeyEnv?: string
  /** Runs on the user's machine: the key is optional, the context is small and replies are slow. */
  isLocal?: boolean
}

/** No preset names a model: providers withdraw them. */
const PRESETS = {
  openai: { baseUrl: 'https://api.openai.com/v1', apiKeyEnv: 'OPENAI_API_KEY' },
  azure: { apiKeyEnv: 'AZURE_OPENAI_API_KEY' },
  anthropic: { baseUrl: 'https://api.anthropic.com/v1', apiKeyEnv: 'ANTHROPIC_API_KEY' },
  gemini: { baseUrl: 'https://generativelanguage.googleapis.com/v1beta/openai', apiKeyEnv: 'GEMINI_API_KEY' },
  deepseek: { baseUrl: 'https://api.deepseek.com', apiKeyEnv: 'DEEPSEEK_API_KEY' },
  groq: { baseUrl: 'https://api.groq.com/openai/v1', apiKeyEnv: 'GROQ_API_KEY' },
  mistral: { baseUrl: 'https://api.mistral.ai/v1', apiKeyEnv: 'MISTRAL_API_KEY' },
  openrouter: { baseUrl: 'https://openrouter.ai/api/v1', apiKeyEnv: 'OPENROUTER_API_KEY' },
  siliconflow: { baseUrl: 'https://api.siliconflow.cn/v1', apiKeyEnv: 'SILICONFLOW_API_KEY' },
  ollama: { baseUrl: 'http://localhost:11434/v1', isLocal: true },
  lmstudio: { baseUrl: 'http://localhost:1234/v1', apiKeyEnv: 'LM_API_TOKEN', isLocal: true },
  llamacpp: { baseUrl: 'http://127.0.0.1:9931/v1', apiKeyEnv: 'LLAMA_API_KEY', isLocal: true },
} satisfies Record<string, Preset>

export type PresetName = keyof typeof PRESETS

export const PRESET_NAMES = Object.keys(PRESETS) as [PresetName, ...PresetName[]]

export function presetOf(provider: PresetName | 'openai-compatible'): Preset {
  return provider === 'openai-compatible' ? {} : PRESETS[provider]
}
