nodeLinker: pnp
enableTelemetry: false
enableImmutableInstalls: false
