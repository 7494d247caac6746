//! Source text, spans, diagnostic codes and their renderers.
